import iconv from 'iconv-lite';
import { SiteError } from '../../diagnostic/site-error.js';

function known(encoding: string): string {
  if (!iconv.encodingExists(encoding)) throw new SiteError(`no encoding is named "${String(encoding)}"`);
  return encoding;
}

/** Escapes a text as `application/x-www-form-urlencoded` does. */
export function encodeForm(text: string, encoding: string): string {
  const escape = (run: string): string =>
    iconv.encode(run, known(encoding)).toString('hex').toUpperCase().replace(/../g, '%$&');
  return text.replace(/[^\w.* -]+/g, escape).replaceAll(' ', '+');
}

export function decodeForm(text: string, encoding: string): string {
  const unescape = (run: string): string => iconv.decode(Buffer.from(run.replaceAll('%', ''), 'hex'), known(encoding));
  return text.replaceAll('+', ' ').replace(/(?:%[0-9a-f]{2})+/gi, unescape);
}
