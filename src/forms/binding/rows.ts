import { isXmlNode } from '../../jxpath/editable.js';
import type { Pointer } from '../../jxpath/index.js';
import { fault, type Environment } from '../environment.js';
import { isEmpty, sameValue } from '../types/convertor.js';
import { Repeater, type Row } from '../widgets/repeater.js';
import type { Widget } from '../widgets/widget.js';
import { moveAfter, removeAt, reorder } from './layout.js';
import { allAt, placeAt, placeOf, type Binding, type Place, type Spec } from './place.js';
import { Conversion } from './values.js';

export interface RowBindings {
  /** The values that tell which node a row stands for. */
  readonly identity: readonly Spec[];
  readonly loadIdentity: Binding;
  readonly onBind: Binding;
  readonly onInsert: Binding | undefined;
  readonly onDelete: Binding | undefined;
}

/** Binds a repeater. A row keeps its node when it moves, and so all in it that the form does not bind. */
export function rowsBinding(spec: Spec, bindings: RowBindings, env: Environment): Binding {
  const { loadIdentity, onBind, onInsert, onDelete } = bindings;
  const [parentPath, rowPath] = [spec.path('parent-path', '.'), spec.path('row-path', '*')];
  const keys = bindings.identity.map((key) => ({ key, path: key.path('path'), conversion: new Conversion(key, env) }));
  const origins = new WeakMap<Row, { node: unknown; index?: number }>();

  const repeaterIn = (parent: Widget): Repeater => {
    const widget = spec.widgetIn(parent);
    if (widget instanceof Repeater) return widget;
    throw fault(`"${widget.id}" is not a repeater`, spec.element);
  };

  const hasIdentity = (row: Row, pointer: Pointer): boolean => {
    const pairs = keys.map(({ key, path, conversion }) => {
      const field = conversion.field(key.widgetIn(row));
      return [field.value, conversion.read(path.iterate(pointer)[0], field)] as const;
    });
    return pairs.some(([value]) => !isEmpty(value)) && pairs.every(([ours, theirs]) => sameValue(ours, theirs));
  };

  /** The node that a row came from; in other data than was loaded, the one with its identity, or else its position. */
  const match = (rows: readonly Row[], present: readonly Pointer[]): Map<Row, Pointer> => {
    const [matches, free] = [new Map<Row, Pointer>(), new Set(present)];
    const pass = (fits: (row: Row, pointer: Pointer) => boolean): void => {
      for (const row of rows) {
        const found = matches.has(row) ? undefined : [...free].find((pointer) => fits(row, pointer));
        if (found && free.delete(found)) matches.set(row, found);
      }
    };
    pass((row, { node }) => origins.get(row)?.node === node);
    pass(keys.length > 0 ? hasIdentity : (row, pointer) => present[origins.get(row)?.index ?? -1] === pointer);
    return matches;
  };

  const insert = (repeater: Repeater, holder: Place): Pointer => {
    const before = allAt(holder, rowPath);
    const inserted = spec.attribute('row-path-insert') === undefined ? 'row-path' : 'row-path-insert';
    onInsert?.save(repeater, holder);
    const known = new Set(before.map(({ node }) => node));
    const made =
      allAt(holder, rowPath).find(({ node }, at) => (isXmlNode(node) ? !known.has(node) : at >= before.length)) ??
      spec.path(inserted, undefined, `[${allAt(holder, spec.path(inserted)).length + 1}]`).create(holder.make());
    moveAfter(made.node, before.at(-1)?.node);
    return made;
  };

  return {
    load(parent, place) {
      const repeater = repeaterIn(parent);
      if (repeater.size > 0 && spec.attribute('clear-before-load') !== 'false') repeater.clear();
      allAt(placeAt(place, parentPath), rowPath).forEach((pointer, index) => {
        const row = repeater.children[index] ?? repeater.addRow();
        origins.set(row, { node: pointer.node, index });
        for (const binding of [loadIdentity, onBind]) binding.load(row, placeOf(pointer));
      });
      repeater.pad();
    },
    save(parent, place) {
      const [repeater, holder] = [repeaterIn(parent), placeAt(place, parentPath)];
      const present = allAt(holder, rowPath);
      const matches = match(repeater.children, present);
      const order = repeater.children.map((row) => {
        const pointer = matches.get(row) ?? insert(repeater, holder);
        if (!matches.has(row)) loadIdentity.save(row, placeOf(pointer));
        onBind.save(row, placeOf(pointer));
        origins.set(row, { ...origins.get(row), node: pointer.node });
        return pointer.node;
      });
      const kept = new Set(matches.values());
      for (const pointer of present.filter((one) => !kept.has(one)).reverse()) {
        if (onDelete) onDelete.save(repeater, placeOf(pointer));
        else if (spec.element.name.local !== 'repeater') removeAt(pointer);
        else env.warn('a row that was removed stays in the data, as there is no fb:on-delete-row', spec.element);
      }
      reorder(allAt(holder, rowPath), order);
      const emptied = order.length === 0 && spec.attribute('delete-parent-if-empty') === 'true' && holder.find();
      if (emptied) removeAt(emptied);
    },
  };
}
