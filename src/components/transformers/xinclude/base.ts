import { posix } from 'node:path';
import type { SyncSources } from '../../../source/sources.js';
import { XML_NAMESPACE } from '../../../xml/name.js';
import { attributeOf, type Element, type Parent } from '../../../xml/tree.js';

/** The base URI inside a node, given the URI that its document came from (XML Base, section 4.2). */
export function baseOf(node: Parent, uri: string, sources: SyncSources): string {
  return node.kind === 'document' ? uri : baseInside(node, baseOf(node.parent, uri, sources), sources);
}

/** The base URI inside an element, given the one around it. */
export function baseInside(element: Element, around: string, sources: SyncSources): string {
  const base = element.root.info.origins.get(element) ?? around;
  const declared = attributeOf(element, 'base', XML_NAMESPACE);
  return declared === undefined ? base : sources.resolve(declared, base);
}

/** A reference that leads from `base` to `uri` without naming the folder that the site is in. */
export function relativeUri(uri: string, base: string, context: string): string {
  if (!uri.startsWith('file:')) return uri;
  const from = base.startsWith('file:') ? base.replace(/[^/]*$/, '') : context;
  const path = posix.relative(new URL(from).pathname, new URL(uri).pathname) || '.';
  const relative = uri.endsWith('/') ? `${path}/` : path;
  if (!base.startsWith('file:')) return `context://${relative}`;
  return /^[^/]*:/.test(relative) ? `./${relative}` : relative;
}
