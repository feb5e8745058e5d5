import type { AttributeDefinition } from './dtd.js';
import { NAME } from './references.js';

/** The identifiers after `SYSTEM` or `PUBLIC`. */
export interface Identifiers {
  readonly publicId?: string;
  readonly systemId: string;
}

export interface EntityDeclaration {
  readonly name: string;
  readonly parameter: boolean;
  /** A literal as written, or where the entity's file is. */
  readonly value: string | Identifiers;
  readonly unparsed: boolean;
}

const LITERAL = `(?:"[^"]*"|'[^']*')`;
const IDENTIFIERS = String.raw`(?:SYSTEM|PUBLIC\s+(?<publicId>${LITERAL}))\s*(?<systemId>${LITERAL})`;
const DOCTYPE = new RegExp(String.raw`^\s+(?<name>${NAME})(?:\s+${IDENTIFIERS})?\s*(?=\[|$)`);
const ENTITY = new RegExp(
  String.raw`^\s+(?<parameter>%\s+)?(?<name>${NAME})\s+` +
    String.raw`(?:(?<literal>${LITERAL})|${IDENTIFIERS}(?<unparsed>\s+NDATA\s+${NAME})?)\s*$`,
);
const ELEMENT_NAME = new RegExp(String.raw`\s+(${NAME})`, 'y');
const ATTRIBUTE = new RegExp(
  String.raw`\s+(${NAME})\s+(CDATA|ID|IDREFS?|ENTITY|ENTITIES|NMTOKENS?|(?:NOTATION\s*)?\([^()]*\))` +
    String.raw`\s*(?:#REQUIRED|#IMPLIED|(?:#FIXED\s*)?(${LITERAL}))`,
  'y',
);

function identifiersOf({ publicId, systemId }: Record<string, string | undefined>): Identifiers | undefined {
  if (systemId === undefined) return undefined;
  return { publicId: publicId?.slice(1, -1).trim().replace(/\s+/g, ' '), systemId: systemId.slice(1, -1) };
}

/** Reads what follows `<!DOCTYPE`, up to `end`, where any internal subset starts. */
export function parseDoctype(text: string): { name: string; ids?: Identifiers; end: number } | undefined {
  const match = DOCTYPE.exec(text);
  if (match?.groups?.name === undefined) return undefined;
  return { name: match.groups.name, ids: identifiersOf(match.groups), end: match[0].length };
}

/** Reads what follows `<!ENTITY`. */
export function parseEntity(text: string): EntityDeclaration | undefined {
  const groups = ENTITY.exec(text)?.groups;
  if (groups?.name === undefined) return undefined;
  return {
    name: groups.name,
    parameter: groups.parameter !== undefined,
    value: identifiersOf(groups) ?? groups.literal?.slice(1, -1) ?? '',
    unparsed: groups.unparsed !== undefined,
  };
}

/** Reads what follows `<!ATTLIST`. */
export function parseAttributeList(text: string): [element: string, [string, AttributeDefinition][]] | undefined {
  ELEMENT_NAME.lastIndex = 0;
  const element = ELEMENT_NAME.exec(text)?.[1];
  if (element === undefined) return undefined;
  const definitions: [string, AttributeDefinition][] = [];
  let end = (ATTRIBUTE.lastIndex = ELEMENT_NAME.lastIndex);
  for (let match; (match = ATTRIBUTE.exec(text)); end = ATTRIBUTE.lastIndex) {
    const [, name = '', declared, literal] = match;
    const type = declared === 'CDATA' ? 'text' : declared === 'ID' ? 'id' : 'tokens';
    definitions.push([name, { type, literal: literal?.slice(1, -1) }]);
  }
  return text.slice(end).trim() === '' ? [element, definitions] : undefined;
}

/** The offset of the `>` that ends a declaration, or -1. */
export function declarationEnd(text: string, from: number): number {
  const stop = /[>"']/g;
  stop.lastIndex = from;
  for (let match; (match = stop.exec(text));) {
    if (match[0] === '>') return match.index;
    stop.lastIndex = text.indexOf(match[0], stop.lastIndex) + 1;
    if (stop.lastIndex === 0) break;
  }
  return -1;
}

/** The offset after the `]]>` that ends an ignored section, or -1. */
export function ignoredSectionEnd(text: string, from: number): number {
  const mark = /<!\[|]]>/g;
  mark.lastIndex = from;
  for (let depth = 1, match; (match = mark.exec(text));) {
    depth += match[0] === '<![' ? 1 : -1;
    if (depth === 0) return mark.lastIndex;
  }
  return -1;
}
