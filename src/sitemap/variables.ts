import { SiteError } from '../diagnostic/site-error.js';
import type { Variables } from '../pipeline/component.js';
import { escapePath, schemeOf } from '../source/uri.js';
import type { Templates } from './nodes.js';
import type { Place } from './place.js';
import { parseTemplate, plainText, showTemplate, type Piece, type Template } from './template.js';

/** The variables that a match, an action or a call gives to the statements inside it. */
export interface Level {
  readonly variables: Variables;
  /** A match's pattern, which may give names to its captures. */
  readonly pattern?: Template;
  readonly anchor?: string;
  /** Whether its named variables are also seen from the levels inside it, with no `../`. */
  readonly reaches?: boolean;
  readonly outer?: Level;
}

/** Where a template is expanded. */
export interface Standpoint {
  readonly place: Place;
  readonly level?: Level;
}

const NUMBER = /^\d+$/;

export async function expand(template: Template, at: Standpoint): Promise<string> {
  let text = '';
  for (const piece of template) {
    if (typeof piece === 'string') text += piece;
    else text += valueOf(piece.kind === 'variable' ? variable(piece.path, at.level) : await called(piece, at));
  }
  return text;
}

export async function expandAll(templates: Templates, at: Standpoint): Promise<Variables> {
  const values = Object.create(null) as Record<string, string>;
  for (const [written, template] of templates) {
    // A parameter's name may hold variables too.
    const name = written.includes('{')
      ? await expand(parseTemplate(written, { uri: at.place.frame.sitemap.uri }), at)
      : written;
    values[name] = plainText(template) ?? (await expand(template, at));
  }
  return values;
}

/**
 * Expands a template into a URI reference. What a matcher captured is decoded text, so it is escaped again. In the name
 * of a file any other value is plain text too, unless it starts the URI with a scheme.
 */
export async function expandUri(template: Template, at: Standpoint, bare: 'file' | 'link'): Promise<string> {
  let uri = '';
  for (const piece of template) {
    if (typeof piece === 'string') {
      uri += piece;
      continue;
    }
    const found = piece.kind === 'variable' ? variable(piece.path, at.level) : await called(piece, at);
    const value = valueOf(found);
    const scheme = schemeOf(uri) ?? bare;
    if (typeof found !== 'string' && isCapture(found)) {
      if (uri === '' && bare === 'file' && schemeOf(value)) uri = './';
      uri += uri.includes('?') ? value.replace(/[%#&+]/g, encodeURIComponent) : escapePath(value);
    } else {
      const isName = (scheme === 'file' || scheme === 'context') && !(uri === '' && schemeOf(value));
      uri += isName ? escapePath(value) : value;
    }
  }
  return uri;
}

/** A variable, and the level that is asked for it. */
interface Reference {
  readonly level: Level;
  readonly name: string;
}

function isCapture({ level, name }: Reference): boolean {
  return NUMBER.test(name) || (level.pattern !== undefined && showTemplate(level.pattern).includes(`%${name}%`));
}

/** What `{name:key}` stands for: a variable, or the value that an input module gives. */
async function called(piece: Extract<Piece, { kind: 'call' }>, at: Standpoint): Promise<Reference | string> {
  const key = await expand(piece.key, at);
  if (piece.name === 'sitemap') return variable(key, at.level);
  if (!piece.name.startsWith('#')) return (await at.place.module(piece.name, key)) ?? '';
  let { level } = at;
  while (level && level.anchor !== piece.name.slice(1)) level = level.outer;
  if (!level) throw new SiteError(`{${piece.name}:${key}} names no match or action around it`);
  return { level, name: key };
}

function variable(path: string, innermost: Level | undefined): Reference {
  let level = innermost;
  let name = path;
  if (name.startsWith('/')) {
    name = name.slice(1);
    while (level?.outer) level = level.outer;
  }
  for (; name.startsWith('../'); name = name.slice(3)) level = level?.outer;
  if (!level) {
    throw new SiteError(`{${path}} reaches above the outermost match`, {
      hint: 'each match, action or call around a statement is one level, and ../ goes up by one',
    });
  }
  if (own(level, name) !== undefined || NUMBER.test(name)) return { level, name };
  for (let { outer } = level; outer; outer = outer.outer) {
    if (outer.reaches && own(outer, name) !== undefined) return { level: outer, name };
  }
  return { level, name };
}

function valueOf(found: Reference | string): string {
  return typeof found === 'string' ? found : (own(found.level, found.name) ?? '');
}

function own({ variables }: Level, name: string): string | undefined {
  return Object.hasOwn(variables, name) ? variables[name] : undefined;
}
