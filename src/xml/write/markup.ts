import type { Doctype } from '../tree.js';

/** A comment, spaced out where its text would end it. In a page, a first `>` or `->` would too. */
export function commentMarkup(text: string, page: boolean): string {
  return `<!--${page && /^-?>/.test(text) ? ' ' : ''}${text.replace(/-(?=-|$)/g, '- ')}-->`;
}

export function doctypeMarkup({ name, publicId, systemId }: Doctype): string {
  const keyword = publicId !== undefined ? ' PUBLIC' : systemId !== undefined ? ' SYSTEM' : '';
  return `<!DOCTYPE ${name}${keyword}${quoted(publicId)}${quoted(systemId)}>\n`;
}

function quoted(id: string | undefined): string {
  if (id === undefined) return '';
  return id.includes('"') && !id.includes("'") ? ` '${id}'` : ` "${id.replaceAll('"', '%22')}"`;
}
