import { SiteError } from '../../../diagnostic/site-error.js';
import { attributeOf, childElements, descendantElements } from '../../../xml/tree.js';
import type { Document, Element, Node, Parent } from '../../../xml/tree.js';
import { compileXPath } from '../../../xpath/index.js';

/** One `scheme(data)` of a pointer. */
export interface PointerPart {
  readonly scheme: string;
  readonly data: string;
}

const COCOON_SCHEMES = 'http://apache.org/cocoon/xpointer';

/** The parts of a pointer (XPointer Framework, section 3), or `undefined` if it is malformed. */
export function parsePointer(pointer: string): PointerPart[] | undefined {
  let rest = pointer.trim();
  if (/^[^\s()/]+$/.test(rest)) return [{ scheme: 'element', data: rest }];
  const parts: PointerPart[] = [];
  while (rest !== '') {
    const scheme = /^[^\s()]+(?=\()/.exec(rest)?.[0];
    if (scheme === undefined) return undefined;
    let [data, depth, at] = ['', 1, scheme.length + 1];
    for (; depth > 0; at++) {
      const character = rest[at];
      if (character === undefined) return undefined;
      if (character === '(') depth++;
      if (character === ')') depth--;
      if (depth > 0) data += character === '^' ? rest.charAt(++at) : character;
    }
    parts.push({ scheme, data });
    rest = rest.slice(at).trimStart();
  }
  return parts;
}

/** The nodes of the first part that finds any. Parts of unknown schemes find none. */
export function pointedAt(document: Document, parts: readonly PointerPart[]): readonly Node[] {
  const namespaces = new Map<string, string>();
  for (const { scheme, data } of parts) {
    let nodes: readonly Node[] = [];
    const [prefix = '', local] = scheme.split(':');
    if (scheme === 'xmlns') {
      const [, name, uri] = /^\s*([^\s=]+)\s*=\s*(.*?)\s*$/s.exec(data) ?? [];
      if (name === undefined || uri === undefined) throw new SiteError(`xmlns(${data}) must be xmlns(prefix=URI)`);
      namespaces.set(name, uri);
    } else if (scheme === 'element') {
      nodes = byChildSequence(document, data);
    } else if (scheme === 'xpointer' || (local === 'elementpath' && namespaces.get(prefix) === COCOON_SCHEMES)) {
      nodes = compileXPath(data, { namespaces }).nodes(document);
    }
    if (nodes.length > 0) return nodes;
  }
  return [];
}

/** `id`, `/1/3` or `id/2`. */
function byChildSequence(document: Document, data: string): Element[] {
  const [id = '', ...steps] = data.trim().split('/');
  let found: Parent | undefined = id === '' ? document : byId(document, id);
  for (const step of steps) found &&= childElements(found)[Number(step) - 1];
  return found?.kind === 'element' ? [found] : [];
}

/** A plain `id` attribute counts too, since the DTD that would declare it is often not at hand. */
function byId(document: Document, id: string): Element | undefined {
  const declared = document.info.ids.get(id);
  if (declared) return declared;
  for (const element of descendantElements(document)) if (attributeOf(element, 'id') === id) return element;
  return undefined;
}
