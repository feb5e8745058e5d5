import { text, type Param } from '../../pipeline/params.js';
import { jakartaRegexp } from './jakarta-regexp.js';

/** A parameter that is a regular expression in Apache Cocoon's dialect. It is searched for. */
export function regexp(about: string, fallback?: string): Param<RegExp> {
  const parsed = fallback === undefined ? undefined : new RegExp(fallback);
  return { ...text(about, fallback), expects: 'a regular expression', fallback: parsed, parse: jakartaRegexp };
}
