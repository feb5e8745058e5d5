import { detached } from '../format/detached.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
export const XLINK_NAMESPACE = 'http://www.w3.org/1999/xlink';
export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

/** The name of a node. Names are interned, so equal ones are the same object. */
export interface Name {
  /** The namespace, or the empty string. */
  readonly uri: string;
  readonly local: string;
  readonly prefix: string;
  /** As written: `prefix:local`, or `local`. */
  readonly qualified: string;
  /** Equal for names that differ only in prefix. It holds within one thread: never store it. */
  readonly id: number;
}

const interned = new Map<string, Map<string, Name>>();
let nextId = 0;

/** The name written `qualified` in the namespace `uri`. */
export function nameOf(qualified: string, uri = ''): Name {
  let names = interned.get(uri);
  if (!names) interned.set(uri, (names = new Map<string, Name>()));
  return names.get(qualified) ?? intern(names, qualified, uri);
}

function intern(names: Map<string, Name>, written: string, uri: string): Name {
  // A name cut from a document would keep that document's whole text alive.
  const qualified = detached(written);
  const colon = qualified.indexOf(':');
  const local = qualified.slice(colon + 1);
  const prefix = colon < 0 ? '' : qualified.slice(0, colon);
  const id = colon < 0 ? nextId++ : nameOf(local, uri).id;
  // The names of a namespace share one string, so that comparing two takes one step.
  const [sibling] = names.values();
  const name = { uri: sibling?.uri ?? detached(uri), local, prefix, qualified, id };
  names.set(qualified, name);
  return name;
}

/** The name of documents, text and comments. */
export const NO_NAME = nameOf('');
