import type { Name } from '../xml/name.js';
import { textOf, type Document, type Element, type Parent } from '../xml/tree.js';
import { htmlTag, UNSAFE_IN_URI } from '../xml/write/html-vocabulary.js';
import { wholeLink } from './attribute-values.js';
import { cssLinks } from './css.js';
import type { PageLinks } from './scan.js';
import { trimmed } from './span.js';
import { textElements } from './tokenizer.js';
import { html, type Finder } from './vocabulary.js';

type ElementRole = 'a' | 'style' | 'text' | 'other' | 'unsure';
type AttributeRole = Finder | 'id' | 'name' | 'http-equiv' | 'other' | 'unsure';

interface Found {
  readonly links: string[];
  readonly anchors: string[];
}

/** What the serializer may write in another way than the tree has it. In an attribute that is `UNSAFE_IN_URI`. */
const ESCAPED_IN_STYLE = /[^\t\n -~]/;

/** By `Name.id`, for names without a prefix. */
const elementRoles: (ElementRole | undefined)[] = [];
const attributeRoles: (AttributeRole | undefined)[] = [];

/**
 * What `scanLinks` would find, with its repeats, once a tree is written as HTML, in a quarter of the time. It gives
 * nothing for a page where only the written form can tell, such as one with unescaped text.
 */
export function treeLinks(document: Document): PageLinks | undefined {
  const found: Found = { links: [], anchors: [] };
  return visitChildren(document, found) ? { links: found.links.filter(Boolean), anchors: found.anchors } : undefined;
}

function visitChildren({ children }: Parent, found: Found): boolean {
  for (let i = 0; i < children.length; i++) {
    const child = children[i]!;
    if (child.kind === 'instruction' || (child.kind === 'element' && !visit(child, found))) return false;
  }
  return true;
}

function visit(element: Element, found: Found): boolean {
  const { name: tag, attributes } = element;
  const role = tag.prefix === '' ? (elementRoles[tag.id] ??= elementRole(tag)) : elementRole(tag);
  for (let i = 0; i < attributes.length; i++) {
    const { name, value } = attributes[i]!;
    const use = name.prefix === '' ? (attributeRoles[name.id] ??= attributeRole(name)) : attributeRole(name);
    if (use === 'other' || (use === 'name' && role !== 'a')) continue;
    if (use === 'unsure' || (use === 'http-equiv' ? /refresh/i : UNSAFE_IN_URI).test(value)) return false;
    if (use === wholeLink) found.links.push(trimmed(value));
    else if (typeof use === 'function') for (const { link } of use(value)) found.links.push(link);
    else if (use !== 'http-equiv') found.anchors.push(value);
  }
  if (role === 'other' || role === 'a') return visitChildren(element, found);
  if (role === 'unsure' || element.children.some(({ kind }) => kind !== 'text')) return false;
  const style = role === 'style' ? textOf(element) : '';
  if (style !== '') for (const { link } of cssLinks(style)) found.links.push(link);
  return !ESCAPED_IN_STYLE.test(style);
}

function elementRole(name: Name): ElementRole {
  const isHtml = htmlTag(name).name !== '';
  const written = (isHtml ? name.local : name.qualified).toLowerCase();
  if (written === 'base' || (written === 'style' && !isHtml) || !/^[a-z][ -~]*$/.test(written)) return 'unsure';
  if (written === 'a' || written === 'style') return written;
  return written === 'script' || textElements.includes(written) ? 'text' : 'other';
}

function attributeRole({ qualified }: Name): AttributeRole {
  const written = qualified.toLowerCase();
  const role = written === 'id' || written === 'name' || written === 'http-equiv' ? written : html.get(written);
  // HTML takes `HREF` beside `href` for a repeat.
  return role === undefined ? 'other' : written === qualified ? role : 'unsure';
}
