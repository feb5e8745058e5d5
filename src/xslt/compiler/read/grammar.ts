import { SiteError, type Problem } from '../../../diagnostic/site-error.js';
import { didYouMean } from '../../../diagnostic/suggest.js';
import { isQualifiedName } from '../../../xpath/lexer.js';
import { words } from '../../../xpath/strings.js';
import { XSLT_NAMESPACE, type Name } from '../../../xml/name.js';
import { attributeOf, locationOf, resolveName, type Element, type Node } from '../../../xml/tree.js';
import { BeyondVersion1 } from '../beyond.js';

export const XSLT = XSLT_NAMESPACE;

const table = (entries: Record<string, string>): ReadonlyMap<string, readonly string[]> =>
  new Map(Object.entries(entries).map(([name, attributes]) => [name, words(attributes)]));

/** The instructions of XSLT 1.0, each with its attributes. */
export const INSTRUCTIONS = table({
  'apply-imports': '',
  'apply-templates': 'select mode',
  attribute: 'name namespace',
  'call-template': 'name',
  choose: '',
  comment: '',
  copy: 'use-attribute-sets',
  'copy-of': 'select',
  element: 'name namespace use-attribute-sets',
  fallback: '',
  'for-each': 'select',
  if: 'test',
  message: 'terminate',
  number: 'level count from value format lang letter-value grouping-separator grouping-size',
  'processing-instruction': 'name',
  text: 'disable-output-escaping',
  'value-of': 'select disable-output-escaping',
  variable: 'name select',
});

export const DECLARATIONS = table({
  'attribute-set': 'name use-attribute-sets',
  'decimal-format':
    'name decimal-separator grouping-separator infinity minus-sign NaN percent per-mille zero-digit digit pattern-separator',
  import: 'href',
  include: 'href',
  key: 'name match use',
  'namespace-alias': 'stylesheet-prefix result-prefix',
  output: `method version encoding omit-xml-declaration standalone doctype-public doctype-system cdata-section-elements
    indent media-type include-content-type escape-uri-attributes normalization-form byte-order-mark html-version`,
  param: 'name select',
  'preserve-space': 'elements',
  'strip-space': 'elements',
  template: 'match name priority mode',
  variable: 'name select',
});

const OTHERS = table({
  otherwise: '',
  sort: 'select lang data-type order case-order',
  stylesheet: 'id version extension-element-prefixes exclude-result-prefixes',
  transform: 'id version extension-element-prefixes exclude-result-prefixes',
  when: 'test',
  'with-param': 'name select',
});

const LATER_ELEMENTS = words(`accumulator analyze-string assert break character-map context-item document evaluate
  for-each-group fork function global-context-item import-schema iterate map map-entry merge mode namespace next-iteration
  next-match on-empty on-non-empty package perform-sort result-document sequence source-document try use-package
  where-populated`);

const LATER_ATTRIBUTES = words(`as collation composite copy-namespaces default-collation default-mode default-validation
  error-code exclude-result-prefixes expand-text exponent-separator extension-element-prefixes inherit-namespaces
  input-type-annotations name ordinal required select separator stable start-at static tunnel type use-character-maps
  use-when validation version visibility xpath-default-namespace`);

export function isXslt(node: Node, local?: string): boolean {
  return node.kind === 'element' && node.name.uri === XSLT && (local === undefined || node.name.local === local);
}

export function fault(at: Element, message: string, hint?: string): SiteError {
  return new SiteError(message, { location: locationOf(at), hint });
}

/** The refusal of something that XSLT 1.0 lacks. */
export function beyond(at: Element, what: string): BeyondVersion1 {
  return new BeyondVersion1(`${what} needs XSLT 2.0 or later`, { location: locationOf(at) });
}

export function isLaterElement({ name }: Element): boolean {
  return LATER_ELEMENTS.includes(name.local);
}

/** Why an XSLT element cannot stand where it does. */
export function misplaced(element: Element): string {
  const { local, qualified } = element.name;
  const known = [...INSTRUCTIONS.keys(), ...DECLARATIONS.keys(), ...OTHERS.keys()];
  return known.includes(local) || element.name.uri !== XSLT
    ? `<${qualified}> is not allowed in <${element.parent.name.qualified}>`
    : `XSLT has no element <${qualified}>${didYouMean(local, known)}`;
}

/** Refuses the attributes of later versions, and reports unknown ones, which Cocoon passes over. */
export function checkAttributes(element: Element, warn: (problem: Problem) => void, also: readonly string[]): void {
  const { local, qualified } = element.name;
  const allowed = INSTRUCTIONS.get(local) ?? DECLARATIONS.get(local) ?? OTHERS.get(local) ?? [];
  for (const { name } of element.attributes) {
    if (name.uri !== '' || allowed.includes(name.local) || also.includes(name.local)) continue;
    if (LATER_ATTRIBUTES.includes(name.local)) throw beyond(element, `the attribute ${name.local} of <${qualified}>`);
    const message = `<${qualified}> has no attribute "${name.local}"${didYouMean(name.local, allowed)}`;
    warn({ message, location: locationOf(element) });
  }
}

export function required(element: Element, attribute: string): string {
  const value = attributeOf(element, attribute);
  if (value !== undefined) return value;
  const given = element.attributes.map(({ name }) => name.local);
  const misspelt = given.find((name) => didYouMean(name, [attribute]));
  const instead = misspelt ? `, not "${misspelt}"` : '';
  throw fault(element, `<${element.name.qualified}> needs the attribute "${attribute}"${instead}`);
}

/** Resolves a name that is written at an element. */
export function nameAt(element: Element, written: string): Name {
  const qualified = written.trim();
  if (/^(#(all|current|default|unnamed)|Q\{)|\S\s+\S/.test(qualified) && attributeOf(element, 'mode') === written) {
    throw beyond(element, `mode="${written}"`);
  }
  if (!isQualifiedName(qualified)) throw fault(element, `"${written}" is not a valid name`);
  const name = resolveName(element, qualified);
  if (!name) throw fault(element, `the prefix of "${qualified}" is not declared`);
  return name;
}

/** The value of an attribute that any element may have: in the XSLT namespace unless the element is in it. */
export function standardAttribute(element: Element, local: string): string | undefined {
  return attributeOf(element, local, element.name.uri === XSLT ? '' : XSLT);
}
