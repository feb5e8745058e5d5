import { defaultLimits } from '../../dist/diagnostic/limits.js';
import { SiteError } from '../../dist/diagnostic/site-error.js';
import { parseXml } from '../../dist/xml/parse.js';
import { serializeToString } from '../../dist/xml/serialize.js';

export const ROOT = 'file:///site/';

/** Parses documents beside `files`, and notes what is read and warned of. */
export function siteOf(files = {}, limits = {}) {
  const reads = [];
  const warnings = [];
  const kept = new Map();
  const entities = {
    locate: ({ systemId, base }) => (URL.canParse(systemId, base) ? new URL(systemId, base).href : systemId),
    read(uri) {
      if (!uri.startsWith(ROOT)) return 'remote';
      const name = uri.slice(ROOT.length);
      reads.push(name);
      return Object.hasOwn(files, name) ? Buffer.from(files[name]) : 'missing';
    },
    remember(key, make) {
      try {
        if (!kept.has(key)) kept.set(key, { value: make() });
      } catch (error) {
        kept.set(key, { error });
      }
      if (kept.get(key).error) throw kept.get(key).error;
      return kept.get(key).value;
    },
  };
  const warn = (problem) => warnings.push(problem);
  const options = { uri: `${ROOT}doc.xml`, entities, limits: { ...defaultLimits, ...limits }, warn };
  const parse = (source) => parseXml(Buffer.from(source), options);
  return {
    reads,
    warnings,
    options,
    parse,
    /** The parsed document written out again, without its doctype. */
    read: (source) => serializeToString(parse(source), { 'omit-xml-declaration': 'yes' }).replace(/<!DOCTYPE.*\n/, ''),
    refusal: (source) => refusalOf(() => parse(source)),
  };
}

/** What `run` throws, as `file:line:column message (hint)`. */
export function refusalOf(run) {
  try {
    run();
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    const { location: at, message, hint } = error.problem;
    return `${[at?.uri.slice(ROOT.length), at?.line, at?.column].filter(Boolean).join(':')} ${message} (${hint})`;
  }
  return 'accepted';
}

/** A node as plain data, to compare. */
export function outline(node) {
  const name = `{${node.name.uri}}${node.name.qualified}`;
  if (!node.children) return [node.kind, name, node.value];
  return [name, ...(node.attributes ?? []).map(outline), ...node.children.map(outline)];
}
