import type { TreeBuilder } from '../../../xml/builder.js';
import { nameOf, type Name } from '../../../xml/name.js';
import type { Rules } from './pagesheet.js';

export const PAGINATE_NAMESPACE = 'http://apache.org/cocoon/paginate/1.0';

export const pageName = (local: string): Name => nameOf(`page:${local}`, PAGINATE_NAMESPACE);

/** One of the pages or items of a document, at its URI. */
export interface Position {
  readonly uri: string;
  readonly current: number;
  readonly total: number;
}

export function addPageLinks(out: TreeBuilder, position: Position, { units, ranges }: Rules): void {
  const link = (local: string, step: number): void => {
    const page = position.current + step;
    if (page < 1 || (step > 0 && page > position.total)) return;
    const range = local === 'link' ? undefined : Math.abs(step);
    out.element(pageName(local), { type: step < 0 ? 'prev' : 'next', range, uri: uriOf(position, page), page });
  };
  const steps = Array.from({ length: Math.min(units, position.total) }, (_, index) => index + 1);
  out.element(pageName('page'), attributesOf(position), () => {
    for (const range of ranges.toReversed()) link('range-link', -range);
    for (const step of steps.toReversed()) link('link', -step);
    for (const step of steps) link('link', step);
    for (const range of ranges) link('range-link', range);
  });
}

export function addItemLinks(out: TreeBuilder, position: Position, page: number): void {
  const { current, total } = position;
  out.element(pageName('item'), { ...attributesOf(position), page }, () => {
    if (current > 1) out.element(pageName('link'), { type: 'prev', uri: uriOf(position, current - 1) });
    if (current < total) out.element(pageName('link'), { type: 'next', uri: uriOf(position, current + 1) });
  });
}

function attributesOf(position: Position): Record<string, string | number> {
  const { uri, current, total } = position;
  const [before, after] = aroundNumber(position) ?? [uri];
  const clean = after === undefined ? uri : before.replace(/[-_(]$/, '') + after.replace(/^\)/, '');
  return { current, total, 'current-uri': uri, 'clean-uri': clean };
}

/** A URI that has no number gets one in brackets before its extension: `list.html` leads to `list(2).html`. */
function uriOf(position: Position, number: number): string {
  return aroundNumber(position)?.join(String(number)) ?? position.uri.replace(/(\.[^./]*)?$/, `(${number})$1`);
}

/** The URI before and after the last place where the current number stands alone. */
function aroundNumber({ uri, current }: Position): [before: string, after: string] | undefined {
  const [, before, after = ''] = new RegExp(`^(.*)(?<![1-9]0*|%\\w?)${current}(?!\\d)(.*)$`).exec(uri) ?? [];
  return before === undefined ? undefined : [before, after];
}
