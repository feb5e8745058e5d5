import { parseDocument } from 'yaml';
import { pastLimit, type Limits } from '../../diagnostic/limits.js';
import { SiteError, type Location } from '../../diagnostic/site-error.js';
import { parsedWithinLimits } from '../../diagnostic/watched.js';
import { locationIn } from '../../xml/encoding.js';

export type YamlValue = string | number | bigint | boolean | null | YamlValue[] | Map<YamlValue, YamlValue>;

export interface YamlOptions {
  /** Where the text starts. */
  readonly start: Location;
  /** What messages call the text. */
  readonly what: string;
  /** `failsafe` keeps every scalar as the text that was written. */
  readonly schema: 'core' | 'failsafe';
  readonly limits: Limits;
}

/** Parses one YAML document. Maps keep their order, and aliases are replaced by what they name. */
export function parseYaml(text: string, { start, what, schema, limits }: YamlOptions): YamlValue {
  const broken = (cause: string, offset: number): SiteError =>
    new SiteError(`${what} is not valid: ${cause.replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase())}`, {
      location: locationIn(text, Math.min(offset, text.trimEnd().length), start),
      hint: /^Nested mappings|^Plain value cannot/.test(cause) ? 'put the value in quotes' : undefined,
    });
  const document = parsedWithinLimits(text, start.uri, () =>
    // The parser does not take a lone CR for a line end, as YAML does.
    parseDocument(text.replace(/\r(?!\n)/g, '\n'), {
      schema,
      merge: true,
      intAsBigInt: true,
      prettyErrors: false,
      resolveKnownTags: false,
      logLevel: 'error',
    }),
  );
  const [error] = document.errors;
  // The parser recurses, and may fill the stack before the limit is reached.
  if (error?.code === 'RESOURCE_EXHAUSTION')
    throw new SiteError(`${what} is nested too deeply`, { location: start, limit: 'nesting' });
  if (error) throw broken(error.code === 'MULTIPLE_DOCS' ? 'it holds a second document' : error.message, error.pos[0]);
  let value: YamlValue;
  try {
    value = document.toJS({ mapAsMap: true, maxAliasCount: 10_000 }) as YamlValue;
  } catch (failure) {
    const { message } = failure as Error;
    const alias = /^Unresolved alias.*: (.+)/.exec(message)?.[1];
    throw broken(message, alias === undefined ? 0 : text.indexOf(`*${alias}`));
  }
  // An alias inside its own anchor nests without end.
  if (isDeeper(value, limits.nesting)) throw pastLimit(`${what} is nested too deeply`, 'nesting', limits, start);
  return value;
}

function isDeeper(value: YamlValue, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || [...value.values()].some((part) => isDeeper(part, depth - 1));
}
