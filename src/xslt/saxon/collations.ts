import { attributeOf, descendantElements, type Element } from '../../xml/tree.js';
import { isXslt } from '../compiler/read/grammar.js';
import { collationKey } from '../compiler/runtime/collation.js';
import type { Collation } from './api.js';
import { SAXON } from './extensions.js';
import type { Attributes } from './markup.js';
import type { Modules } from './modules.js';

const CODE_POINTS = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';
const JAVA = `${SAXON}collation?`;
/** saxon-js keeps Java's URIs for its own reading of them. */
const OURS = 'urn:x-cocoon:collation?';
const UCA = 'http://www.w3.org/2013/collation/UCA?';

/** An attribute's value with our URIs for Java Saxon's collations, and a language in those of the Unicode algorithm. */
export function withOurCollations(value: string): string {
  return value
    .replaceAll(JAVA, OURS)
    .split(UCA)
    .reduce((before, after) => before + UCA + after.replace(/^[^\s'"]+/, withKnownLanguage));
}

/** With no language, or one that Node.js has no rules for, saxon-js follows the locale. English has the default order. */
function withKnownLanguage(settings: string): string {
  if (!settings.includes('lang=')) return `lang=en;${settings}`;
  return settings.replace(/(?<=lang=)[a-z]{2,3}(?=[-;]|$)/i, (lang) =>
    Intl.Collator.supportedLocalesOf(lang).length > 0 ? lang : 'en',
  );
}

/** The attributes that make an `xsl:sort` order text as Java Saxon does. Left alone, saxon-js follows the locale. */
export function collationFor(sort: Element, byDefault = CODE_POINTS): Attributes {
  const [lang, order] = [attributeOf(sort, 'lang'), attributeOf(sort, 'case-order')];
  if (attributeOf(sort, 'collation') !== undefined) return {};
  if (!lang && !order) return { lang: undefined, collation: withOurCollations(byDefault).trim().split(/\s/)[0] };
  if (`${lang}${order}`.includes('{')) return { lang: lang ?? 'en' };
  return {
    lang: undefined,
    'case-order': undefined,
    collation: `${OURS}lang=${lang ?? 'en'};case-order=${order ?? ''}`,
  };
}

/** The collations of Java Saxon that a stylesheet names, by URI. */
export function collationsOf({ roots }: Modules): Record<string, Collation> {
  const collations: Record<string, Collation> = {};
  for (const element of roots.flatMap((root) => [...descendantElements(root.root)])) {
    const values = element.attributes.map(({ value }) => withOurCollations(value));
    if (isXslt(element, 'sort')) values.push(collationFor(element).collation ?? '');
    for (const value of values.filter((text) => text.includes(OURS))) {
      const uri = /^[^\s'"]*/.exec(value.slice(value.indexOf(OURS)))![0];
      const settings = new URLSearchParams(uri.slice(OURS.length).replaceAll(';', '&'));
      collations[uri] = collation((name) => settings.get(name) ?? undefined);
    }
    if (element.name.uri === SAXON && element.name.local === 'collation') {
      collations[attributeOf(element, 'name') ?? ''] = collation((name) => attributeOf(element, name));
    }
  }
  return collations;
}

function collation(setting: (name: string) => string | undefined): Collation {
  const lang = setting('lang') || 'en';
  const upperFirst = setting('case-order') === 'upper-first';
  const implied = setting('ignore-modifiers') === 'yes' ? 1 : setting('ignore-case') === 'yes' ? 2 : 3;
  const levels = ['primary', 'secondary'].indexOf(setting('strength') ?? '') + 1 || implied;
  const numeric = setting('alphanumeric') === 'yes';
  // Java orders these languages by its default rules.
  if (/^(en|de|it|nl|pt|la)\b/.test(lang) || !/^[a-z]{2,3}(-[a-z]{2})?$/i.test(lang)) {
    const keys = new Map<string, string>();
    const key = (text: string): string => {
      if (keys.size > 50_000) keys.clear();
      if (!keys.has(text)) {
        const padded = numeric ? text.replace(/\d+/g, (digits) => digits.padStart(30, '0')) : text;
        keys.set(text, collationKey(padded, upperFirst).split('\0', levels).join('\0'));
      }
      return keys.get(text)!;
    };
    const compare = (a: string, b: string): number => (key(a) < key(b) ? -1 : Number(key(a) > key(b)));
    return { compare, equals: (a, b) => key(a) === key(b), collationKey: key };
  }
  const sensitivity = (['base', 'accent', 'variant'] as const)[levels - 1];
  const collator = new Intl.Collator([lang, 'en'], { sensitivity, numeric, caseFirst: upperFirst ? 'upper' : 'lower' });
  return { compare: (a, b) => collator.compare(a, b), equals: (a, b) => collator.compare(a, b) === 0 };
}
