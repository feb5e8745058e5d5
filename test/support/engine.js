import { defaultLimits } from '../../dist/diagnostic/limits.js';
import { SiteError } from '../../dist/diagnostic/site-error.js';
import { parseXml } from '../../dist/xml/parse.js';
import { serializeToString } from '../../dist/xml/serialize.js';

const context = 'file:///site/';

export const xmlOf = (tree) => serializeToString(tree, { method: 'xml' }).replace(/^<\?xml .*?\?>\s*/, '');

/**
 * Compiles `a.xsl` among some files with one engine, and gives a function that runs it on one of them. Each file is
 * parsed once; one that is an `Error` is thrown.
 */
export async function compileWith(engine, files, { limits, functions = [], ...options } = {}) {
  const trees = new Map();
  const warnings = [];
  const display = (uri) => uri.replace(context, '');
  const xml = (uri) => {
    const content = files[display(uri)] ?? new SiteError(`no file "${display(uri)}"`, { status: 404 });
    if (content instanceof Error) throw content;
    return trees.get(uri) ?? trees.set(uri, parseXml(content, { uri })).get(uri);
  };
  const sources = {
    base: context,
    context,
    limits: { ...defaultLimits, ...limits },
    resolve: (reference, base = context) => new URL(reference, base).href,
    display,
    xml,
    warn: (problem) => warnings.push(problem),
    defined: () => undefined,
    clock: () => new Date('2004-02-29T13:05:09Z'),
  };
  const waiting = { ...sources, xml: async (uri) => xml(uri), sync: async (run) => run(sources) };
  const stylesheet = await engine(`${context}a.xsl`, waiting, { functions, ...options });
  const transform = (input = 'a.xml', params = {}) => {
    const result = stylesheet.transform({ input: xml(context + input), params, sources, functions });
    return { ...result, xml: xmlOf(result.tree) };
  };
  return Object.assign(transform, { stylesheet, warnings, xml: (name) => xml(context + name) });
}
