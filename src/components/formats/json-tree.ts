import type { TreeBuilder } from '../../xml/builder.js';
import { nameOf } from '../../xml/name.js';
import { xmlText } from './xml-text.js';

/** XPath 3.1's form of JSON as XML, which `xml-to-json()` reads back. */
const NAMESPACE = 'http://www.w3.org/2005/xpath-functions';
const KEY = nameOf('key');

type Scalar = 'string' | 'number' | 'boolean' | 'null';

/** Starts the element for a value, which has a key if it is in a map. */
export function startValue(out: TreeBuilder, type: Scalar | 'map' | 'array', key: string | undefined): void {
  out.startElement(nameOf(type, NAMESPACE));
  if (key !== undefined) out.attribute(KEY, xmlText(key));
}

export function addScalar(out: TreeBuilder, value: unknown, key: string | undefined, written = String(value)): void {
  const type = value === null ? 'null' : typeof value === 'bigint' ? 'number' : (typeof value as Scalar);
  startValue(out, type, key);
  if (value !== null) out.text(xmlText(written));
  out.endElement();
}
