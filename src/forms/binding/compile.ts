import { neededAttribute } from '../../components/formats/vocabulary.js';
import { editableCopy, EditableNode, isXmlNode, type XmlNode } from '../../jxpath/editable.js';
import { Pointer } from '../../jxpath/index.js';
import { methodOf } from '../../jxpath/properties.js';
import { buildTree } from '../../xml/builder.js';
import { nameOf } from '../../xml/name.js';
import { childElements, NO_NAMESPACES, resolveName, rootElement, type Element } from '../../xml/tree.js';
import { entryFor, fault, leaveOutJava, type Environment } from '../environment.js';
import { TypeScope } from '../type-scope.js';
import { AggregateField } from '../widgets/field.js';
import type { Widget } from '../widgets/widget.js';
import { keepingLayout, removeAt } from './layout.js';
import { placeAt, placeOf, Spec, type Binding, type Place } from './place.js';
import { rowsBinding } from './rows.js';
import { scriptBinding } from './script.js';
import { multiValueBinding, valueBinding } from './values.js';

interface Compiler {
  readonly env: Environment;
  specs(elements: readonly Element[]): Spec[];
  /** The bindings in turn. */
  all(elements: readonly Element[]): Binding;
}

type Kind = (spec: Spec, compiler: Compiler) => Binding;

const nothing = (): void => {};
const onSave = (save: Binding['save']): Binding => ({ load: nothing, save });
const inside = (holder: Element | undefined): Element[] => (holder ? childElements(holder) : []);

/** A binding that moves its children to another widget or place, or skips them for `undefined`. */
function scoped(widgetOf: (spec: Spec, parent: Widget) => Widget | undefined): Kind {
  return (spec, compiler) => {
    const path = spec.path('path', '.');
    // A case is compiled on first use, as it may hold its own class.
    let body = spec.element.name.local === 'case' ? undefined : compiler.all(spec.parts());
    const direction = (name: keyof Binding) => (parent: Widget, place: Place) => {
      const widget = widgetOf(spec, parent);
      if (widget) (body ??= compiler.all(spec.parts()))[name](widget, placeAt(place, path));
      if (widget instanceof AggregateField && widget !== parent && name === 'load') widget.combineFields();
    };
    return { load: direction('load'), save: direction('save') };
  };
}

const group = scoped((spec, parent) => spec.widgetIn(parent));

const repeater: Kind = (spec, { env, specs, all }) => {
  const identity = inside(spec.part('identity') ?? spec.part('unique-row'));
  const oldId = spec.attribute('unique-row-id');
  if (oldId !== undefined) {
    const tree = buildTree(spec.element.root.info.uri, (out) =>
      out.element('value', { id: oldId, path: spec.needed('unique-path') }),
    );
    identity.push(...childElements(tree));
  }
  const optional = (name: string): Binding | undefined => spec.part(name) && all(inside(spec.part(name)));
  const rowParts = spec.element.name.local === 'simple-repeater' ? spec.parts() : inside(spec.part('on-bind'));
  let body: Binding | undefined;
  const onBind: Binding = {
    load: (row, place) => (body ??= all(rowParts)).load(row, place),
    save: (row, place) => (body ??= all(rowParts)).save(row, place),
  };
  const [onInsert, onDelete] = [optional('on-insert-row'), optional('on-delete-row')];
  return rowsBinding(spec, { identity: specs(identity), loadIdentity: all(identity), onBind, onInsert, onDelete }, env);
};

/** A copy that declares only the namespaces that its names need. */
function bareCopy(node: XmlNode): EditableNode {
  const strip = (one: EditableNode): EditableNode => {
    one.namespaces = NO_NAMESPACES;
    one.children.forEach(strip);
    return one;
  };
  return strip(editableCopy(node));
}

const insertNode: Kind = (spec, { env }) => {
  const src = spec.attribute('src');
  const source = src === undefined ? undefined : env.host.xml(src);
  const picked = source && (spec.attribute('xpath') ? spec.path('xpath').node(source) : rootElement(source));
  if (source && !isXmlNode(picked)) throw fault(`"${src}" has no such node to insert`, spec.element);
  return onSave((_, place) => {
    const { node } = place.make();
    if (!(node instanceof EditableNode)) throw fault('a node can be inserted only in an XML document', spec.element);
    for (const one of isXmlNode(picked) ? [picked] : spec.parts()) node.insert(bareCopy(one));
  });
};

const value: Kind = (spec, { all, env }) => valueBinding(spec, all(inside(spec.part('on-update'))), env);

const KINDS: Readonly<Record<string, Kind>> = {
  context: scoped((_, parent) => parent),
  group,
  struct: group,
  union: group,
  choice: group,
  aggregate: group,
  case: scoped((spec, union) => (union.value === spec.attribute('id') ? union : undefined)),
  value,
  'unique-field': value,
  'multi-value': (spec, { all, env }) => multiValueBinding(spec, all(inside(spec.part('on-update'))), env),
  repeater,
  'simple-repeater': repeater,
  'temp-repeater': repeater,
  'insert-node': insertNode,
  // Without the method, the repeater adds a plain object itself.
  'insert-bean': (spec) => onSave((_, place) => methodOf(place.make().node, spec.attribute('addmethod') ?? '')?.({})),
  'delete-node': () => onSave((_, place) => void (place.find() && removeAt(place.make()))),
  'set-attribute'(spec) {
    const [name, text] = [spec.needed('name'), spec.needed('value')];
    return onSave((_, place) => {
      const pointer = place.make();
      if (pointer.node instanceof EditableNode)
        pointer.node.setAttribute(resolveName(spec.element, name) ?? nameOf(name), text);
      else pointer.property(name).set(text);
    });
  },
  javascript(spec, { all, env }) {
    const children = spec.parts('child-binding');
    return scriptBinding(spec, new Map(children.map((one) => [neededAttribute(one, 'name'), all(inside(one))])), env);
  },
  custom(spec, { env }) {
    leaveOutJava('binding', spec.element, env);
    return onSave(nothing);
  },
};

function directed(binding: Binding, spec: Spec): Binding {
  const ways = { both: binding, load: { ...binding, save: nothing }, save: { ...binding, load: nothing } };
  const fallback = spec.attribute('readonly') === 'true' ? 'load' : 'both';
  return entryFor(ways, spec.attribute('direction') ?? fallback, 'direction', spec.element);
}

/** A binding file, as a way to move values between a form and an XML document or plain objects. */
export function compileBinding(
  root: Element,
  env: Environment,
): Record<keyof Binding, (form: Widget, data: unknown) => void> {
  const types = new TypeScope(root, env.host);
  const compiler: Compiler = {
    env,
    specs: (elements) => types.members(elements).map((element) => new Spec(element, types.layers(element))),
    all(elements) {
      const bindings = compiler
        .specs(elements)
        .map((spec) =>
          directed(entryFor(KINDS, spec.element.name.local, 'binding', spec.element)(spec, compiler), spec),
        );
      return {
        load: (widget, place) => bindings.forEach((one) => one.load(widget, place)),
        save: (widget, place) => bindings.forEach((one) => one.save(widget, place)),
      };
    },
  };
  const { load, save } = compiler.all([root]);
  return {
    load: (form, data) => load(form, placeOf(Pointer.to(data))),
    save: (form, data) => keepingLayout(data, () => save(form, placeOf(Pointer.to(data)))),
  };
}
