import type { Location } from '../diagnostic/site-error.js';
import { defineTransformer } from '../pipeline/component.js';
import type { Sources } from '../source/sources.js';
import { attributeOf, childElements, textOf } from '../xml/tree.js';

type Rule = readonly [allowed: RegExp, expects: string];

const FLAG: Rule = [/^(true|false)$/, 'true or false'];
const SHARED = {
  pdf: FLAG,
  contents: [/^\d+$/, 'a whole number'],
  language: [/^[a-z]{2,3}([-_][a-z\d]+)*$/i, 'a code such as en or pt-BR'],
} as const;
const OF_PAGE = new Map<string, Rule>(
  Object.entries({ ...SHARED, hidden: FLAG, order: [/^-?(\d+\.?\d*|\.\d+)$/, 'a number'] }),
);
const OF_SITE = new Map<string, Rule>(Object.entries({ ...SHARED, tabs: FLAG, search: FLAG }));

/** Warns of each value in a page's front matter, or in the settings, that the `docs` block would pass over. */
export default defineTransformer({
  async transform(input, { sources }) {
    const top = childElements(input).flatMap((root) => childElements(root));
    for (const element of top.flatMap((one) => (one.name.local === 'head' ? childElements(one, 'meta') : one))) {
      const isSetting = element.name.local === 'setting';
      const name = attributeOf(element, 'name') ?? '';
      const rule = (isSetting ? OF_SITE : OF_PAGE).get(name);
      const value = rule && (attributeOf(element, 'content') ?? textOf(element));
      if (!value || rule[0].test(value)) continue;
      sources.warn({
        advisory: true,
        message: `${isSetting ? `the docs block's setting ${name}` : name} is "${value}", but must be ${rule[1]}`,
        location: isSetting ? undefined : await placeOf(name, input.info.uri, sources),
      });
    }
    return input;
  },
});

async function placeOf(name: string, uri: string, sources: Sources): Promise<Location> {
  const written = new RegExp(`^["']?${name}["']?\\s*:|\\bname=["']?${name}\\b`);
  const lines = (await sources.text(uri, 'ISO-8859-1')).split(/\r\n?|\n/);
  return { uri, line: lines.findIndex((line) => written.test(line)) + 1 || undefined };
}
