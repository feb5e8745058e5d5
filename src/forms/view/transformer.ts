import { neededAttribute } from '../../components/formats/vocabulary.js';
import { attributeValue, type Scope } from '../../components/jx/expressions.js';
import { variablesOf } from '../../components/jx/render.js';
import { located, SiteError } from '../../diagnostic/site-error.js';
import { compileJXPath, Pointer } from '../../jxpath/index.js';
import { textOfValue } from '../../jxpath/properties.js';
import { defineTransformer, type Context } from '../../pipeline/component.js';
import { flowViewOf } from '../../pipeline/flow-view.js';
import type { TreeBuilder } from '../../xml/builder.js';
import { addCopy, builderFor } from '../../xml/copying.js';
import { nameOf } from '../../xml/name.js';
import { attributeOf, descendantElements, locationOf, type Element, type Parent } from '../../xml/tree.js';
import { entryFor } from '../environment.js';
import { FT } from '../namespaces.js';
import type { Widget } from '../widgets/widget.js';
import { formInView, formParams } from './form-in-view.js';
import { FRAGMENTS, namedBy, repeaterOf, type Use } from './fragments.js';
import { fi, writeFormState } from './instance.js';

/** Where a template stands. */
interface Frame {
  readonly context: Context<typeof formParams>;
  readonly out: TreeBuilder;
  readonly widget?: Widget;
  /** The value that the nearest `ft:choose` looks at. */
  readonly chosen?: string;
  readonly depth: number;
}

type Instruction = (element: Element, frame: Frame) => void;

function expand(parent: Parent, frame: Frame): void {
  const replace = (element: Element): boolean => {
    if (element.name.uri !== FT) return false;
    try {
      entryFor(INSTRUCTIONS, element.name.local, 'template element', element)(element, frame);
    } catch (error) {
      throw located(error, locationOf(element));
    }
    return true;
  };
  for (const child of parent.children) addCopy(frame.out, child, { replace, without: FT });
}

function useOf({ attributes, children }: Element): Use {
  return { attributes: new Map(attributes.map(({ name, value }) => [name.local, value])), content: children };
}

function widgetOf({ widget }: Frame): Widget {
  if (!widget) throw new SiteError('this element must stand inside ft:form-template');
  return widget;
}

const enter: Instruction = (element, frame) => {
  const widget = namedBy(useOf(element).attributes, widgetOf(frame));
  if (widget.combinedState !== 'invisible') expand(element, { ...frame, widget });
};

const rows: Instruction = (element, frame) => {
  for (const widget of repeaterOf(namedBy(useOf(element).attributes, widgetOf(frame))).children) {
    if (widget.combinedState !== 'invisible') expand(element, { ...frame, widget });
  }
};

const formTemplate: Instruction = (element, frame) => {
  const { context, out } = frame;
  const scope: Scope = {
    variables: variablesOf(context),
    context: () => Pointer.to(flowViewOf(context.request)?.data),
  };
  const location = attributeOf(element, 'location');
  const form = formInView(context, location && compileJXPath(location).get(scope.context(), scope.variables));
  const given = { action: context.params['form-action'], method: context.params['form-method'] };
  fi(out, 'form-template', {}, () => {
    for (const { name, value } of element.attributes) {
      if (name.local !== 'location') out.attribute(name, attributeValue(value, element).text(scope));
    }
    for (const [name, value] of Object.entries(given)) if (value !== undefined) out.attribute(nameOf(name), value);
    writeFormState(form, out);
    expand(element, { ...frame, widget: form });
  });
};

const INSTRUCTIONS: Readonly<Record<string, Instruction>> = {
  ...Object.fromEntries(
    Object.entries(FRAGMENTS).map(([name, write]): [string, Instruction] => [
      name,
      (element, frame) => write(widgetOf(frame), useOf(element), frame.out),
    ]),
  ),
  'form-template': formTemplate,
  group: enter,
  struct: enter,
  union: enter,
  choice: enter,
  repeater: enter,
  'aggregate-widget': enter,
  'repeater-widget': rows,
  'repeater-rows': rows,
  case: (element, frame) => void (widgetOf(frame).value === attributeOf(element, 'id') && expand(element, frame)),
  choose: (element, frame) =>
    expand(element, { ...frame, chosen: textOfValue(widgetOf(frame).find(neededAttribute(element, 'path')).value) }),
  when: (element, frame) => void (frame.chosen === attributeOf(element, 'value') && expand(element, frame)),
  'continuation-id': (_, { context, out }) =>
    fi(out, 'continuation-id', {}, flowViewOf(context.request)?.continuation?.id),
  class() {},
  new(element, frame) {
    const id = neededAttribute(element, 'id');
    const isIt = (one: Element): boolean =>
      one.name.uri === FT && one.name.local === 'class' && attributeOf(one, 'id') === id;
    const found = [...descendantElements(element.root)].find(isIt);
    if (!found) throw new SiteError(`no ft:class has the id "${id}"`);
    if (frame.depth > MOST_DEPTH) throw new SiteError(`the class "${id}" holds itself without end`);
    expand(found, { ...frame, depth: frame.depth + 1 });
  },
};

const MOST_DEPTH = 100;

export default defineTransformer({
  summary: 'Fills a template in the `ft` vocabulary with the widgets of the flow’s form.',
  params: formParams,
  transform(input, context) {
    const out = builderFor(input);
    expand(input, { context, out, depth: 0 });
    return out.finish();
  },
});
