import type { TreeBuilder } from '../../xml/builder.js';
import { nameOf } from '../../xml/name.js';
import type { Element } from '../../xml/tree.js';
import { SiteError } from '../../diagnostic/site-error.js';
import { copyInto, type XmlNode } from '../../jxpath/editable.js';
import { FI } from '../namespaces.js';
import { Repeater } from '../widgets/repeater.js';
import type { Widget } from '../widgets/widget.js';
import { fi, writeMessage, writeWidget } from './instance.js';

/** What a template element gives. */
export interface Use {
  readonly attributes: ReadonlyMap<string, string>;
  readonly content: readonly XmlNode[];
}

export function repeaterOf(widget: Widget): Repeater {
  if (widget instanceof Repeater) return widget;
  throw new SiteError(`"${widget.fullName}" is not a repeater`);
}

/** The widget that an element's `id` names, or else the one that it stands in. */
export function namedBy(attributes: Use['attributes'], context: Widget): Widget {
  return context.find(attributes.get('id') ?? '.');
}

/** Attributes such as `fi:list-type` on `ft:widget` join those of its `fi:styling`. */
function writeStyled({ attributes, content }: Use, out: TreeBuilder): void {
  const isStyling = (node: XmlNode): node is Element => node.name.uri === FI && node.name.local === 'styling';
  const styling = content.find(isStyling);
  const added = [...attributes].filter(([name]) => name !== 'id');
  for (const node of content) if (node !== styling && node.kind === 'element') copyInto(out, node);
  if (!styling && added.length === 0) return;
  fi(out, 'styling', {}, () => {
    for (const [name, value] of added) out.attribute(nameOf(name), value);
    for (const node of styling ? [...styling.attributes, ...styling.children] : []) copyInto(out, node);
  });
}

/** The template elements that hold no further template, for the transformer and the macros alike. */
export const FRAGMENTS: Readonly<Record<string, (context: Widget, use: Use, out: TreeBuilder) => void>> = {
  widget: (context, use, out) => writeWidget(namedBy(use.attributes, context), out, () => writeStyled(use, out)),
  'widget-label'(context, { attributes }, out) {
    const { combinedState, fullName, definition } = namedBy(attributes, context);
    if (combinedState === 'invisible') return;
    fi(out, 'widget-label', { for: fullName }, () => writeMessage(definition.part('label'), out));
  },
  'repeater-widget-label'(context, { attributes }, out) {
    const { definition, fullName } = repeaterOf(namedBy(attributes, context));
    const id = attributes.get('widget-id') ?? '';
    const column = id
      .split('/')
      .reduce<typeof definition | undefined>((from, step) => from?.children.get(step), definition);
    if (!column) throw new SiteError(`the rows of "${fullName}" have no widget "${id}"`);
    writeMessage(column.part('label'), out);
  },
  'repeater-size'(context, { attributes }, out) {
    const { fullName, size } = repeaterOf(namedBy(attributes, context));
    fi(out, 'repeater-size', { id: fullName, size });
  },
  'validation-error'(context, { attributes }, out) {
    const { error, fullName } = namedBy(attributes, context);
    if (error === undefined) return;
    fi(out, 'validation-error', { id: fullName }, () =>
      fi(out, 'validation-message', {}, () => writeMessage(error, out)),
    );
  },
};
