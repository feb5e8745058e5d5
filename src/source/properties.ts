import { SiteError } from '../diagnostic/site-error.js';
import type { Sources } from './sources.js';
import { decodeText } from '../xml/encoding.js';

const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };
/** A comment, or a line with those that backslashes join to it. */
const LINE = /[#!].*|(?=\S)(?:\\[^]|[^\\\n])+/g;
const ENTRY = /^((?:\\[^]|[^\s\\=:])*)\s*[=:]?\s*(.*)$/s;

/** Reads the format of `java.util.Properties`. */
export function parseProperties(text: string): Map<string, string> {
  const properties = new Map<string, string>();
  for (const [line] of text.replace(/\r\n?/g, '\n').matchAll(LINE)) {
    if (/^[#!]/.test(line)) continue;
    const joined = line.replace(/\\(?:\n[ \t\f]*|([^]))/g, (whole, escaped) => (escaped === undefined ? '' : whole));
    const [, key = '', value = ''] = ENTRY.exec(joined) ?? [];
    properties.set(unescaped(key), unescaped(value));
  }
  return properties;
}

function unescaped(text: string): string {
  return text.replace(/\\(u[0-9a-fA-F]{4}|[^])/g, (_, escape: string) =>
    escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (CONTROLS[escape] ?? escape),
  );
}

/** A properties file, parsed once. It is Unicode if it can be, and else in Java's ISO-8859-1. */
export function readProperties(reference: string, outer: Sources): Promise<ReadonlyMap<string, string>> {
  const uri = outer.resolve(reference);
  return outer.derive(`properties ${uri}`, async (sources) => propertiesIn(await sources.bytes(uri), uri));
}

/** Where a site may have a `cocoon.xconf`, in the order in which it is looked for. */
export const CONFIGURATIONS = ['context://cocoon.xconf', 'context://WEB-INF/cocoon.xconf'];

const FOLDERS = ['context://META-INF/cocoon/properties/', 'context://WEB-INF/properties/'];

/** A value from `--define`, or else from the site's properties files, of which the last by name wins. */
export async function siteProperty(key: string, outer: Sources): Promise<string | undefined> {
  const load = async (sources: Sources): Promise<Map<string, string>> => {
    const entries: [string, string][] = [];
    for (const folder of FOLDERS) {
      for (const { uri } of (await sources.exists(folder)) ? await sources.list(folder) : []) {
        if (uri.endsWith('.properties')) entries.push(...(await readProperties(uri, sources)));
      }
    }
    return new Map(entries);
  };
  return outer.defined(key) ?? (await outer.derive('site properties', load)).get(key);
}

/** The properties in a file's bytes. Those that are neither UTF-8 nor UTF-16 are ISO-8859-1, as in Java. */
export function propertiesIn(bytes: Uint8Array, uri: string): Map<string, string> {
  try {
    return parseProperties(decodeText(bytes, { uri }));
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    return parseProperties(decodeText(bytes, { uri, encoding: 'ISO-8859-1' }));
  }
}
