import type { Limits } from '../../../diagnostic/limits.js';
import { SiteError, type Location } from '../../../diagnostic/site-error.js';
import { xmlText } from '../xml-text.js';
import type { YamlValue } from '../yaml.js';

export type Field = readonly [name: string, value: string];

/** The YAML between two lines of three hyphens at the very start. */
export const FRONT_MATTER = /^---[ \t]*(?:\r?\n|\r(?!\n))(?:[^]*?[\r\n])??(?:---|\.\.\.)[ \t]*(?:\r\n?|\n|$)/;

/** A name with a value that YAML leaves as it is: words that start with no indicator, or quoted ones with no escape. */
const PLAIN_FIELD =
  /^([a-z][\w-]{0,99}): +(?:"([^"\\\n]*)"|'([^'\n]*)'|((?!.*(?:: | #|:$))[\p{L}\p{N}/][^\t\n]*(?<!\s)))$/isu;

/** The fields of a text's front matter, and the text with blank lines in its place so that line numbers hold. */
export async function splitFrontMatter(
  text: string,
  uri: string,
  limits: Limits,
): Promise<{ fields: Field[]; body: string }> {
  const [block] = FRONT_MATTER.exec(text) ?? [];
  if (block === undefined) {
    if (!/^---[ \t]*\n[\w-]+:\s/.test(text)) return { fields: [], body: text };
    throw new SiteError('the front matter is never closed', {
      location: { uri, line: 1 },
      hint: 'end it with a line of three hyphens',
    });
  }
  const yaml = block.slice(block.indexOf('\n') + 1, block.trimEnd().length - 3);
  const fields = plainFields(yaml) ?? (await yamlFields(yaml, { uri, line: 2 }, limits));
  return { fields, body: block.replace(/[^\n]+/g, '') + text.slice(block.length) };
}

/** Most front matter is this simple, and loading and running the YAML parser took an eighth of a build. */
function plainFields(yaml: string): Field[] | undefined {
  const fields = new Map<string, string>();
  for (const line of yaml.split('\n').slice(0, -1)) {
    const [, name, double, single, plain] = PLAIN_FIELD.exec(line) ?? [];
    if (name === undefined || fields.has(name)) return undefined;
    fields.set(name, double ?? single ?? plain ?? '');
  }
  return [...fields];
}

async function yamlFields(yaml: string, start: Location, limits: Limits): Promise<Field[]> {
  const { parseYaml } = await import('../yaml.js');
  const value = parseYaml(yaml, { start, what: 'the front matter', schema: 'failsafe', limits });
  if (value && !(value instanceof Map)) {
    throw new SiteError('the front matter must be lines of the form "name: value"', { location: start });
  }
  return value ? fieldsOf(value, '') : [];
}

/** A list repeats its name, and a map adds its keys after a dot, as does a list of maps its positions. */
function fieldsOf(value: YamlValue, name: string): Field[] {
  if (typeof value !== 'object' || value === null) return [[xmlText(name), xmlText(String(value ?? ''))]];
  if (Array.isArray(value)) {
    return value.flatMap((item, at) => fieldsOf(item, typeof item === 'object' ? `${name}.${at + 1}` : name));
  }
  return [...value].flatMap(([key, item]) => fieldsOf(item, name === '' ? String(key) : `${name}.${String(key)}`));
}
