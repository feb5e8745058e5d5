import { located, SiteError, type Location } from '../diagnostic/site-error.js';
import { choiceOf, required } from '../sitemap/syntax.js';
import type { Door } from '../source/door.js';
import { attributeOf, locationOf, type Element } from '../xml/tree.js';
import { findContract } from './find.js';
import { readVocabulary } from './syntax.js';

export const LENT_KINDS = [
  'generator',
  'transformer',
  'serializer',
  'reader',
  'matcher',
  'selector',
  'action',
] as const;
export const SHARED_KINDS = ['module', 'protocol', 'function'] as const;
type ProvidedKind = (typeof LENT_KINDS)[number] | (typeof SHARED_KINDS)[number];

/** One rule of a role's contract. A `path` is from the top of the block. */
export type Rule = { readonly role: string; readonly location: Location } & (
  | { readonly rule: 'provides-file'; readonly path: string }
  | { readonly rule: 'provides-implementation'; readonly kind: ProvidedKind; readonly name: string }
  | { readonly rule: 'validate-xml'; readonly path: string; readonly schema: string }
);

const VOCABULARY = {
  role: ['uri'],
  'provides-file': ['name'],
  'provides-implementation': ['kind', 'name'],
  'validate-xml': ['file', 'schema'],
};

/** The rules in the `contract` that an element gives for its `role`, if it gives one. */
export async function loadContract(asker: Element, door: Door): Promise<Rule[] | undefined> {
  const contract = attributeOf(asker, 'contract');
  if (contract === undefined) return undefined;
  const location = locationOf(asker);
  try {
    const uri = await findContract(contract, location.uri, door);
    const [root, rules] = readVocabulary(await door.xml(uri), 'role', VOCABULARY);
    const [role, wanted] = [required(root, 'uri'), attributeOf(asker, 'role')];
    if (wanted === role) return rules.map((rule) => parseRule(rule, role, door));
    throw new SiteError(`"${contract}" is the contract of the role ${role}, not of ${required(asker, 'role')}`);
  } catch (error) {
    throw located(error, location);
  }
}

function parseRule(element: Element, role: string, door: Door): Rule {
  const location = locationOf(element);
  const pathIn = (attribute: string): string => required(element, attribute).replace(/^(block:)?(\.?\/)*/, '');
  switch (element.name.local) {
    case 'provides-file':
      return { rule: 'provides-file', role, location, path: pathIn('name') };
    case 'provides-implementation': {
      required(element, 'kind');
      const kind = choiceOf(element, 'kind', [...LENT_KINDS, ...SHARED_KINDS]) as ProvidedKind;
      return { rule: 'provides-implementation', role, location, kind, name: required(element, 'name') };
    }
    default: {
      const schema = door.resolve(required(element, 'schema').replace(/^role:\/*/, './'), location.uri);
      return { rule: 'validate-xml', role, location, path: pathIn('file'), schema };
    }
  }
}
