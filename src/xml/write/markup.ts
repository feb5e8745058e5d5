import type { Doctype } from '../tree.js';
import type { Settings } from './settings.js';

/** A comment, spaced out where its text would end it. In a page, a first `>` or `->` would too. */
export function commentMarkup(text: string, page: boolean): string {
  return `<!--${page && /^-?>/.test(text) ? ' ' : ''}${commentText(text)}-->`;
}

/** The doctype to write. As in Apache Cocoon, each part of the source's own wins over the configured one. */
export function doctypeOf(root: string, source: Doctype | undefined, { publicId, systemId }: Settings): Doctype {
  return { name: source?.name ?? root, publicId: source?.publicId ?? publicId, systemId: source?.systemId ?? systemId };
}

export function doctypeMarkup({ name, publicId, systemId }: Doctype): string {
  const keyword = publicId !== undefined ? ' PUBLIC' : systemId !== undefined ? ' SYSTEM' : '';
  return `<!DOCTYPE ${name}${keyword}${quoted(publicId)}${quoted(systemId)}>\n`;
}

function quoted(id: string | undefined): string {
  if (id === undefined) return '';
  return id.includes('"') && !id.includes("'") ? ` '${id}'` : ` "${id.replaceAll('"', '%22')}"`;
}

/** Text with a space after each hyphen that a comment may not hold: one before another, or at the end. */
export function commentText(text: string): string {
  return text.replace(/-(?=-|$)/g, '- ');
}
