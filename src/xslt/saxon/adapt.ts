/** Rewrites what Java Saxon takes and saxon-js does not, before the compiler sees it. */
import { nameOf } from '../../xml/name.js';
import { EXSLT_COMMON, SAXON, SAXON_6 } from './extensions.js';
import type { SaxonNode } from './node.js';

export const XSLT = 'http://www.w3.org/1999/XSL/Transform';

const CODE_POINT = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';

function inherited(element: SaxonNode | null, name: string): string {
  return element ? element.getAttribute(name) || inherited(element.parentNode, name) : '';
}

/** saxon-js sorts as English by default. Java Saxon goes by code point until a sort says something of language. */
function adaptSort(sort: SaxonNode): void {
  if (['lang', 'case-order', 'collation'].some((name) => sort.getAttribute(name))) return;
  sort.setAttribute('collation', inherited(sort, 'default-collation').trim().split(/\s+/)[0] || CODE_POINT);
}

/** The compiler records lines only for expressions, so a message is given one. */
function adaptMessage(message: SaxonNode): void {
  const terminate = message.getAttribute('terminate').trim() || 'no';
  if (/^\w+$/.test(terminate)) message.setAttribute('terminate', `{'${terminate}'}`);
}

function toResultDocument(element: SaxonNode): void {
  const prefix = [...element.namespaces].find(([, uri]) => uri === XSLT)?.[0];
  if (prefix === undefined) return;
  element.label = nameOf(prefix === '' ? 'result-document' : `${prefix}:result-document`, XSLT);
  for (const attribute of element.attributeNodes) {
    if (attribute.label.qualified === 'file') attribute.label = nameOf('href');
    if (attribute.label.qualified === 'version') attribute.label = nameOf('output-version');
  }
}

/** A collation's URI in the form that saxon-js knows, for one of Saxon's own or one that `saxon:collation` names. */
function standardCollation(name: string, stylesheet: SaxonNode | undefined): string {
  const declared = stylesheet?.childNodes.find(
    (child) => child.label.uri === SAXON && child.label.local === 'collation' && child.getAttribute('name') === name,
  );
  const settings = declared?.attributeNodes.map(({ label, nodeValue }) => `${label.local}=${nodeValue}`).join(';');
  const uri = settings === undefined ? name : `${SAXON}collation?${settings.replace(/(^|;)name=[^;]*/, '$1')}`;
  if (!uri.startsWith(`${SAXON}collation?`)) return uri;
  return uri
    .replace('ignore-modifiers=yes', 'strength=primary')
    .replace('ignore-case=yes', uri.includes('ignore-modifiers=yes') ? '' : 'strength=secondary')
    .replace('alphanumeric=yes', 'numeric=yes')
    .replace(/case-order=(upper|lower)-first/, 'caseFirst=$1');
}

/** Changes one element of a stylesheet in place. */
export function adapt(element: SaxonNode): void {
  const { uri, local } = element.label;
  if (uri === XSLT && local === 'sort') adaptSort(element);
  if (uri === XSLT && local === 'message') adaptMessage(element);
  const collation = uri === XSLT ? element.attributeNamed(nameOf('collation').id) : undefined;
  if (collation) collation.nodeValue = standardCollation(collation.nodeValue, element.tree.root.documentElement);
  const writesFile = uri === EXSLT_COMMON ? local === 'document' : [SAXON, SAXON_6].includes(uri) && local === 'output';
  if (writesFile) toResultDocument(element);
}
