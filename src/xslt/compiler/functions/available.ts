import { resolveName, type Element } from '../../../xml/tree.js';
import type { Context } from '../read/context.js';
import { extensionElement } from '../read/extensions.js';
import { INSTRUCTIONS, XSLT } from '../read/grammar.js';
import { findFunction, type CallSite } from './library.js';

export function functionAvailable(written: string, site: CallSite): boolean {
  const name = resolveName(site.at, written.trim());
  return name !== undefined && findFunction(name, site) !== undefined;
}

export function elementAvailable(written: string, { at }: CallSite): boolean {
  const name = resolveName(at, written.trim());
  return name !== undefined && (name.uri === XSLT ? INSTRUCTIONS.has(name.local) : !!extensionElement(name));
}

const QUESTION = /(function-available|element-available|system-property)\s*\(\s*['"]([^'"]*)/g;

/** Whether an expression asks for something that this engine lacks, or which engine it is: what follows may need it. */
export function asksForMissing(source: string, at: Element, context: Context): boolean {
  if (!source.includes('-available') && !source.includes('system-property')) return false;
  return [...source.matchAll(QUESTION)].some(([, question, name = '']) => {
    if (question === 'system-property') return resolveName(at, name)?.uri === XSLT;
    return !(question === 'function-available' ? functionAvailable : elementAvailable)(name, { at, context });
  });
}
