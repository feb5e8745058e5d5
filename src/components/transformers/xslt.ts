import { defineTransformer, srcOf, type Context } from '../../pipeline/component.js';
import { flag, optional, text } from '../../pipeline/params.js';
import { serialize } from '../../xml/serialize.js';
import type { CompileOptions, ExtensionFunction, ExtraDocument, Stylesheet } from '../../xslt/engine.js';
import { loadStylesheet } from '../../xslt/load.js';
import { namespacesOf } from '../../xslt/namespaces.js';

const TYPES: Readonly<Record<string, string>> = { html: 'text/html', xhtml: 'text/html', xml: 'text/xml' };

export default defineTransformer({
  summary: 'Runs the XSLT stylesheet at `src`. Every `map:parameter` sets the top-level `xsl:param` of that name.',
  params: {
    'use-request-parameters': flag('Passes the request’s parameters too, which win over the sitemap’s.', false),
    'xslt-processor-role': optional(text('`xalan` runs a stylesheet by the rules of 1.0 whatever its version says.')),
    'transformer-factory': optional(text('A class of Xalan’s or Saxon’s, which counts as that role.')),
  },
  async transform(input, context) {
    const { sources, request, params: settings, reply, mime } = context;
    const { stylesheet, functions } = await stylesheetFor(context);
    const requested = settings['use-request-parameters'] ? request.params().toReversed() : [];
    const params =
      requested.length > 0 ? { ...context.parameters, ...Object.fromEntries(requested) } : context.parameters;
    const result = await sources.sync((now) => stylesheet.transform({ input, params, sources: now, functions }));
    for (const message of result.messages) sources.warn({ ...message, remark: true });
    for (const document of result.documents) {
      const type = document.output['media-type'] ?? mime.typeOf(document.href) ?? TYPES[methodOf(document)];
      const body = serialize(document.tree, { ...document.output, method: methodOf(document) });
      reply.file({ href: document.href, body, type });
    }
    return result.tree;
  },
});

/** The compiled stylesheet of a statement, with the site's functions that it can call. */
export async function stylesheetFor(
  context: Context,
): Promise<{ stylesheet: Stylesheet; functions: ExtensionFunction[] }> {
  const { sources, site } = context;
  const processor = processorOf(context);
  const uri = sources.resolve(srcOf(context));
  const functions = await functionsFor(uri, context);
  const { cacheFolder, readOnlyCache } = site;
  const workFolder = readOnlyCache ? undefined : site.workFolder;
  const options = { functions, cacheFolder, readOnlyCache, workFolder, processor };
  return { functions, stylesheet: await loadStylesheet(uri, sources, options) };
}

function processorOf({ params, config }: Context): CompileOptions['processor'] {
  const named = String(params['transformer-factory'] ?? params['xslt-processor-role']).replace('xsltc', 'xalan');
  // An inherited transformer could have had either processor, but a site's own names Saxon if it wants it.
  const isStock = config && params['xslt-processor-role'] === undefined;
  return (['xalan', 'saxon'] as const).find((name) => named.includes(name)) ?? (isStock ? 'stock' : undefined);
}

/** The site's functions in the namespaces that a stylesheet declares, so that a broken plugin spares the others. */
async function functionsFor(uri: string, context: Context): Promise<ExtensionFunction[]> {
  const declared = context.functions();
  const found: ExtensionFunction[] = [];
  for (const namespace of declared.size > 0 ? await namespacesOf(uri, context.sources) : []) {
    const set = await declared.get(namespace)?.();
    for (const [name, call] of Object.entries(set?.functions ?? {})) found.push({ namespace, name, call });
  }
  return found;
}

/** XSLT 1.0 section 16: without a method, a result whose root is `html` is HTML. */
export function methodOf({ tree, output }: Omit<ExtraDocument, 'href'>): string {
  const root = tree.children.find((child) => child.kind === 'element')?.name;
  return output.method ?? (root?.uri === '' && root.local.toLowerCase() === 'html' ? 'html' : 'xml');
}
