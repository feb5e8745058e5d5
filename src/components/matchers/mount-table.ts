import { SiteError } from '../../diagnostic/site-error.js';
import { defineMatcher, type Context } from '../../pipeline/component.js';
import { flag } from '../../pipeline/params.js';
import { attributeOf, childElements, locationOf } from '../../xml/tree.js';
import { isPresent } from '../request/presence.js';

export default defineMatcher({
  summary:
    'Looks the path up in the file that the pattern names, whose root holds `<mount uri-prefix src/>` entries. ' +
    'It gives `{uri-prefix}` and `{src}` of the entry with the longest prefix, for a `map:mount`.',
  params: { 'ignore-missing-tables': flag('Matches nothing, and does not fail, when the file is missing.', false) },
  async match(pattern, context) {
    return (await mountsOf(pattern, context))
      .filter((mount) => context.request.path.startsWith(mount['uri-prefix']))
      .sort((a, b) => a['uri-prefix'].length - b['uri-prefix'].length)
      .at(-1);
  },
});

/** The entries of a mount table, as the variables that a match on each gives. */
export async function mountsOf(
  table: string,
  { sources, params }: Context,
): Promise<Record<'uri-prefix' | 'src', string>[]> {
  if (params['ignore-missing-tables'] && !(await isPresent(table, sources))) return [];
  const entries = childElements(await sources.xml(table)).flatMap((root) => childElements(root));
  return entries.map((entry) => {
    const [prefix, src] = [attributeOf(entry, 'uri-prefix'), attributeOf(entry, 'src')];
    if (entry.name.local !== 'mount' || prefix === undefined || src === undefined) {
      throw new SiteError('a mount table holds only <mount uri-prefix="…" src="…"/>', { location: locationOf(entry) });
    }
    return { 'uri-prefix': prefix.replace(/(?<=[^/])$/, '/'), src };
  });
}
