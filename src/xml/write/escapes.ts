import { SiteError } from '../../diagnostic/site-error.js';
import type { Charset } from '../charset.js';
import type { Settings } from './settings.js';

/** How characters are written in one kind of place. */
export interface Escape {
  /** What to write for a character, or nothing where it stands for itself. */
  readonly replace: (code: number) => string | undefined;
  /** 1 for each character that has been found to stand for itself, which spares the call. */
  readonly plain: Uint8Array;
}

export interface Escapes {
  readonly text: Escape;
  readonly attribute: Escape;
  readonly cdata: Escape;
  /** For tags, where a reference cannot stand in for a character. */
  readonly markup: Escape;
  /** For comments, instructions and text that is not to be escaped. */
  readonly raw: Escape;
  readonly script: Escape;
  readonly style: Escape;
}

const IN_TEXT: Readonly<Record<number, string>> = { 13: '&#13;', 38: '&amp;', 60: '&lt;', 62: '&gt;' };
const IN_ATTRIBUTE = { ...IN_TEXT, 34: '&quot;' };
const IN_XML_ATTRIBUTE = { ...IN_ATTRIBUTE, 9: '&#9;', 10: '&#10;' };
const NO_BREAK_SPACE = { 0xa0: '&nbsp;' };

const reference = (code: number): string => `&#${code};`;
const isControl = (code: number): boolean => code < 0x20 && code !== 9 && code !== 10 && code !== 13;
const isNonCharacter = (code: number): boolean =>
  code === 0 || (code >= 0xd800 && code <= 0xdfff) || code === 0xfffe || code === 0xffff;
/** Old pages write `&#151;` for a dash, which browsers honour only as a reference. U+2028 ends a line in XML 1.1. */
const isFragile = (code: number): boolean => (code >= 0x7f && code <= 0x9f) || code === 0x2028 || isControl(code);
/** The letters and signs that Apache Cocoon writes as entities, so that they outlive a server's wrong charset. */
const isHtmlEntity = (code: number): boolean => (code >= 0xa0 && code <= 0xff) || (code >= 0x2000 && code < 0x2700);

function scriptEscape(code: number): string {
  const units = String.fromCodePoint(code).split('');
  return units.map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`).join('');
}

const made = new Map<string, Escapes>();

export function escapesFor({ method, version, charset }: Settings): Escapes {
  const key = `${method} ${version} ${charset.name}`;
  let escapes = made.get(key);
  if (!escapes) made.set(key, (escapes = make(method, version, charset)));
  return escapes;
}

function make(method: Settings['method'], version: Settings['version'], charset: Charset): Escapes {
  const html = method === 'html';
  const isForbidden = (code: number): boolean =>
    method !== 'text' && (isNonCharacter(code) || (isControl(code) && !html && version === '1.0'));
  const escape = (replace: Escape['replace']): Escape => ({
    plain: new Uint8Array(0x10000),
    replace: (code) => (isForbidden(code) ? (replace(0xfffd) ?? '\uFFFD') : replace(code)),
  });
  const ifLacking = (replace: (code: number) => string): Escape =>
    escape((code) => (charset.has(code) ? undefined : replace(code)));
  const needsReference = (code: number): boolean =>
    isFragile(code) || !charset.has(code) || (html && !charset.unicode && isHtmlEntity(code));
  const withReferences = (special: Readonly<Record<number, string>>): Escape =>
    escape((code) => special[code] ?? (needsReference(code) ? reference(code) : undefined));
  return {
    text: withReferences(html ? { ...IN_TEXT, ...NO_BREAK_SPACE } : IN_TEXT),
    attribute: withReferences(html ? { ...IN_ATTRIBUTE, ...NO_BREAK_SPACE } : IN_XML_ATTRIBUTE),
    cdata: escape((code) => (code === 13 || needsReference(code) ? `]]>${reference(code)}<![CDATA[` : undefined)),
    markup: ifLacking((code) => {
      throw new SiteError(`a name holds "${String.fromCodePoint(code)}", which ${charset.name} cannot write`, {
        hint: "set the serializer's encoding to UTF-8",
      });
    }),
    raw: ifLacking(reference),
    script: ifLacking(scriptEscape),
    style: ifLacking((code) => `\\${code.toString(16)} `),
  };
}
