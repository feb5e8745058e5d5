import type { Limits } from '../../../diagnostic/limits.js';
import { SiteError } from '../../../diagnostic/site-error.js';
import { xmlText } from '../xml-text.js';
import { parseYaml, type YamlValue } from '../yaml.js';

export type Field = readonly [name: string, value: string];

/** The YAML between two lines of three hyphens at the very start. */
export const FRONT_MATTER = /^---[ \t]*\r?\n(?:[^]*?\n)??(?:---|\.\.\.)[ \t]*(?:\r?\n|$)/;

/** The fields of a text's front matter, and the text with blank lines in its place so that line numbers hold. */
export function splitFrontMatter(text: string, uri: string, limits: Limits): { fields: Field[]; body: string } {
  const [block] = FRONT_MATTER.exec(text) ?? [];
  if (block === undefined) {
    if (!/^---[ \t]*\n[\w-]+:\s/.test(text)) return { fields: [], body: text };
    throw new SiteError('the front matter is never closed', {
      location: { uri, line: 1 },
      hint: 'end it with a line of three hyphens',
    });
  }
  const start = { uri, line: 2 };
  const yaml = block.slice(block.indexOf('\n') + 1, block.trimEnd().length - 3);
  const value = parseYaml(yaml, { start, what: 'the front matter', schema: 'failsafe', limits });
  if (value && !(value instanceof Map)) {
    throw new SiteError('the front matter must be lines of the form "name: value"', { location: start });
  }
  return { fields: value ? fieldsOf(value, '') : [], body: block.replace(/.+/g, '') + text.slice(block.length) };
}

/** A list repeats its name, and a map adds its keys after a dot, as does a list of maps its positions. */
function fieldsOf(value: YamlValue, name: string): Field[] {
  if (typeof value !== 'object' || value === null) return [[xmlText(name), xmlText(String(value ?? ''))]];
  if (Array.isArray(value)) {
    return value.flatMap((item, at) => fieldsOf(item, typeof item === 'object' ? `${name}.${at + 1}` : name));
  }
  return [...value].flatMap(([key, item]) => fieldsOf(item, name === '' ? String(key) : `${name}.${String(key)}`));
}
