import type { Mark } from '../sitemap/samples.js';
import type { Place } from '../sitemap/place.js';
import type { Template } from '../sitemap/template.js';

/** Stands for the parts of a template that only a request decides. */
export const OPEN: Mark = { text: 'qzxopenxzq', slashes: false };

const OF_REQUEST = /^(sitemap$|#|request|raw-request|baselink|session|cookie|flow|date$|url-)/;

/** A template's text as far as it is known without a request. It throws for an input module that does not exist. */
export async function guess(template: Template, place: Place): Promise<string> {
  let text = '';
  for (const piece of template) {
    if (typeof piece === 'string' || piece.kind === 'variable') {
      text += typeof piece === 'string' ? piece : OPEN.text;
      continue;
    }
    const key = await guess(piece.key, place);
    if (!/^(sitemap$|#)/.test(piece.name)) await place.component('module', piece.name);
    const isOpen = OF_REQUEST.test(piece.name) || key.includes(OPEN.text);
    text += (isOpen ? undefined : await place.module(piece.name, key)) ?? OPEN.text;
  }
  return text;
}

export function isKnown(text: string): boolean {
  return !text.includes(OPEN.text);
}

/** All of a guessed `src`, or else the folder in it that no request changes. */
export function knownPart(text: string): string {
  return isKnown(text) ? text : text.slice(0, text.indexOf(OPEN.text)).replace(/[^/:]*$/, '') || './';
}
