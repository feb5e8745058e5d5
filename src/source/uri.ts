import { sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location } from '../diagnostic/site-error.js';
import { resolveBlockUri } from './block-uri.js';

/** Most references have nothing to escape or to tidy, and the URL parser took a fiftieth of a build to find that out. */
export const PLAIN_PATH = /^(?:[\w-][\w.-]*\/){0,64}[\w-][\w.-]*$/;
const PLAIN_FILE = /^file:\/\/(?:\/[\w-][\w.-]*){1,64}$/;

/** The scheme of a URI in lower case. One letter is a Windows drive, not a scheme. */
export function schemeOf(reference: string): string | undefined {
  return reference.includes(':') ? /^([a-z][a-z0-9+.-]+):/i.exec(reference)?.[1]?.toLowerCase() : undefined;
}

/** Decodes percent escapes as UTF-8. A `%` that starts no valid escape is itself. */
export function decodeLoosely(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run.replace(/%[0-7][0-9a-f]/gi, decodeURIComponent);
    }
  });
}

/** Escapes the characters of a file name that would mean something else in a URI reference. */
export function escapePath(path: string): string {
  return /[%#?\t\n\r ]/.test(path) ? path.replace(/[%#?\t\n\r]|^ | $/g, encodeURIComponent) : path;
}

/** Splits a reference before its query or fragment. */
export function splitPath(reference: string): [path: string, rest: string] {
  const end = reference.search(/[?#]/);
  return end < 0 ? [reference, ''] : [reference.slice(0, end), reference.slice(end)];
}

/** The URI of a folder, ending in a slash. */
export function folderUri(path: string): string {
  return pathToFileURL(path).href.replace(/\/?$/, '/');
}

/** The path on disk that a `file:` URI names. */
export function pathOf(uri: string): string {
  if (sep === '/' && PLAIN_FILE.test(uri)) return uri.slice('file://'.length);
  return fileURLToPath(uri.replace(/%2f/gi, '/').replace(/%(?![0-9a-f]{2})/gi, '%25'));
}

/** The absolute URI for a reference. `context:` URIs and absolute paths become `file:` URIs. */
export function resolveUri(reference: string, base: string, context: string): string {
  if (PLAIN_FILE.test(reference)) return reference;
  if (base.startsWith('file:') && PLAIN_PATH.test(reference)) return folderOf(base) + reference;
  const scheme = schemeOf(reference);
  if (scheme === 'context') return resolveFile(`./${reference.replace(/^context:\/*/i, '')}`, context);
  if (scheme === 'file') return resolveFile(reference, base.startsWith('file:') ? base : context);
  if (scheme === 'block') return resolveBlockUri(reference, base);
  if (scheme !== undefined) return reference;
  if (!base.startsWith('file:')) return resolveOther(reference, base);
  return resolveFile(/^[a-z]:[/\\]/i.test(reference) ? `file:///${reference}` : reference, base);
}

let latest = { base: '', folder: '' };

function folderOf(base: string): string {
  if (base !== latest.base) latest = { base, folder: new URL('./', base).href };
  return latest.folder;
}

/** Many sites write `dir//name`, which the file system reads as `dir/name`. */
function resolveFile(reference: string, base: string): string {
  const path = splitPath(reference)[0].replace(/(?<=[^:/])\/{2,}/g, '/');
  return URL.canParse(path, base) ? new URL(path, base).href : new URL(`./${encodeURIComponent(path)}`, base).href;
}

/** Resolves inside the path of any other scheme, keeping what leads it: `cocoon:/`, `block:skin:/`, `zip:a.zip!/`. */
function resolveOther(reference: string, base: string): string {
  if (/^https?:/i.test(base)) return URL.canParse(reference, base) ? new URL(reference, base).href : reference;
  const [path, rest] = splitPath(reference);
  if (path === '') return base.replace(/#.*/s, '');
  const basePath = splitPath(base)[0];
  const lead = /^(?:.*!\/|[^/]*:\/*)/.exec(basePath)?.[0] ?? '';
  const segments = path.startsWith('/') ? [] : basePath.slice(lead.length).split('/').slice(0, -1);
  for (const segment of path.replace(/^\/+/, '').split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '.') segments.push(segment);
  }
  // What a block's file refers to is reached from inside the block.
  return lead.replace(/^(block:[^:]+:)\/+/, '$1own:/') + segments.join('/') + rest;
}

/** A URI as messages show it: a path relative to `context` for a file, and any other URI as it is. */
export function displayUri(uri: string, context: string): string {
  if (!uri.startsWith('file:')) return uri.replace(/^(block:[^:]+:)own:/, '$1');
  if (uri.startsWith(context)) return decodeLoosely(uri.slice(context.length)) || '.';
  const parent = new URL('..', context).href;
  return uri.startsWith(parent) && parent !== 'file:///'
    ? `../${displayUri(uri, parent)}`.replace(/\/\.$/, '')
    : decodeLoosely(uri.slice(7));
}

/** A location as `file:line:column`, as far as it is known. */
export function displayLocation({ uri, line, column }: Location, context: string): string {
  return [displayUri(uri, context), line, line && column].filter(Boolean).join(':');
}
