import { createRequire } from 'node:module';
import type * as HtmlEntities from 'entities/decode';

/** ISO's Greek letters are the part of its sets that HTML lacks. Each run starts at its code point. */
const GREEK = {
  0x390: 'idia',
  0x3ac: 'aac eac eeac iac udia a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh idi udi oac uac ohac',
};

let html: typeof HtmlEntities | undefined;

/** The characters that an entity of HTML or of the ISO sets stands for. */
export function wellKnownEntity(name: string): string | undefined {
  html ??= createRequire(import.meta.url)('entities/decode') as typeof HtmlEntities;
  const reference = `&${name};`;
  const text = html.decodeHTMLStrict(reference);
  return text === reference ? greekLetter(name) : text;
}

function greekLetter(name: string): string | undefined {
  for (const [first, names] of Object.entries(GREEK)) {
    const index = names.split(' ').findIndex((stem) => `${stem}gr` === name.toLowerCase());
    if (index < 0) continue;
    const letter = String.fromCodePoint(Number(first) + index);
    return /^[A-Z]/.test(name) ? letter.toUpperCase() : letter;
  }
  return undefined;
}
