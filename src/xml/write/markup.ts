import type { Doctype } from '../tree.js';

/** A comment, spaced out where its text would end it. HTML also ends one that starts with `>` or `->`. */
export function commentMarkup(text: string): string {
  return `<!--${text.replace(/-(?=-|$)/g, '- ').replace(/^-?>/, ' $&')}-->`;
}

export function doctypeMarkup({ name, publicId, systemId }: Doctype): string {
  const keyword = publicId !== undefined ? ' PUBLIC' : systemId !== undefined ? ' SYSTEM' : '';
  return `<!DOCTYPE ${name}${keyword}${quoted(publicId)}${quoted(systemId)}>\n`;
}

function quoted(id: string | undefined): string {
  if (id === undefined) return '';
  return id.includes('"') && !id.includes("'") ? ` '${id}'` : ` "${id.replaceAll('"', '%22')}"`;
}
