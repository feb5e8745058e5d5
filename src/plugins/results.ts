import { SiteError } from '../diagnostic/site-error.js';
import type { Kind } from '../pipeline/component.js';

/** The one method of a kind of component, and what it must return. */
interface Duty {
  readonly method: string;
  readonly returns: string;
  accepts(value: unknown): boolean;
}

function fieldsOf(value: unknown): Readonly<Record<string, unknown>> {
  return Object(value) as Record<string, unknown>;
}

export function isDocument(value: unknown): boolean {
  return fieldsOf(value).kind === 'document' && fieldsOf(value).root === value;
}

function isOpened(value: unknown): boolean {
  const { body, type = '' } = fieldsOf(value);
  return (body instanceof Uint8Array || typeof fieldsOf(body).digest === 'string') && typeof type === 'string';
}

function isVariables(value: unknown): boolean {
  if (value === undefined) return true;
  return typeof value === 'object' && value !== null && Object.values(value).every((one) => typeof one === 'string');
}

function isContent(value: unknown): boolean {
  const { kind, tree, entries, uri } = fieldsOf(value);
  if (kind === 'tree') return isDocument(tree);
  if (kind === 'bytes') return isOpened(value);
  if (kind === 'folder')
    return Array.isArray(entries) && entries.every((one) => typeof fieldsOf(one).name === 'string');
  return kind === 'alias' ? typeof uri === 'string' : value === undefined;
}

const DOCUMENT = { returns: 'a document, as buildTree() and sources.xml() give', accepts: isDocument };
const OPENED = { returns: '{ body, type } with a Buffer or Uint8Array as the body', accepts: isOpened };
const VARIABLES = { returns: 'an object of strings, or undefined', accepts: isVariables };

export const DUTIES: { readonly [K in Exclude<Kind, 'function'>]: Duty } = {
  generator: { method: 'generate', ...DOCUMENT },
  transformer: { method: 'transform', ...DOCUMENT },
  serializer: { method: 'serialize', ...OPENED },
  reader: { method: 'read', ...OPENED },
  matcher: { method: 'match', ...VARIABLES },
  action: { method: 'act', ...VARIABLES },
  selector: { method: 'select', returns: 'true or false', accepts: (value) => typeof value === 'boolean' },
  module: {
    method: 'get',
    returns: 'a string or undefined',
    accepts: (value) => value === undefined || typeof value === 'string',
  },
  protocol: { method: 'load', returns: 'content of the kind tree, bytes, folder or alias', accepts: isContent },
  controller: { method: 'call', returns: 'anything', accepts: () => true },
};

/** The duty of an XSLT function. */
export function functionDuty(method: string): Duty {
  return {
    method,
    returns: 'a string, a number, a boolean or an array of nodes',
    accepts: (value) =>
      Array.isArray(value)
        ? value.every((node) => isDocument(fieldsOf(node).root))
        : ['string', 'number', 'boolean'].includes(typeof value),
  };
}

/** Gives `value` if it is what the method must return. */
export function checked<T>({ method, returns, accepts }: Duty, value: T): T {
  if (accepts(value)) return value;
  // Nothing will wait for it, and an unhandled rejection would end the thread.
  if (value instanceof Promise) value.catch(() => {});
  throw new SiteError(`${method}() returned ${described(value)}, but must return ${returns}`);
}

function described(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (value instanceof Promise) return 'a promise';
  if (value instanceof Uint8Array) return 'bytes';
  if (Array.isArray(value)) return 'an array';
  const { root, kind } = fieldsOf(value);
  if (isDocument(root)) return `a node of the kind ${String(kind)}`;
  const fields = Object.entries(value).map(([name, field]) => `${name}: ${typeof field}`);
  return `{ ${fields.slice(0, 5).join(', ')} }`;
}
