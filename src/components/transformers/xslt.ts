import { defineTransformer, srcOf } from '../../pipeline/component.js';
import { flag, optional, text } from '../../pipeline/params.js';
import { serialize } from '../../xml/serialize.js';
import type { ExtraDocument } from '../../xslt/engine.js';
import { loadStylesheet } from '../../xslt/load.js';

const TYPES: Readonly<Record<string, string>> = { html: 'text/html', xhtml: 'text/html', xml: 'text/xml' };

export default defineTransformer({
  summary: 'Runs the XSLT stylesheet at `src`. Every `map:parameter` sets the top-level `xsl:param` of that name.',
  params: {
    'use-request-parameters': flag('Passes the request’s parameters too, which win over the sitemap’s.', false),
    'xslt-processor-role': optional(text('`xalan` runs a stylesheet by the rules of 1.0 whatever its version says.')),
  },
  async transform(input, context) {
    const { sources, request, params: settings, reply, mime } = context;
    const processor = (['xalan', 'saxon'] as const).find((name) =>
      settings['xslt-processor-role']?.replace('xsltc', 'xalan').includes(name),
    );
    const options = { functions: [], cacheFolder: context.site.cacheFolder, processor };
    const stylesheet = await loadStylesheet(sources.resolve(srcOf(context)), sources, options);
    const requested = settings['use-request-parameters'] ? request.params().toReversed() : [];
    const params = { ...context.parameters, ...Object.fromEntries(requested) };
    const result = await sources.sync((now) => stylesheet.transform({ input, params, sources: now, functions: [] }));
    for (const message of result.messages) sources.warn({ ...message, remark: true });
    for (const document of result.documents) {
      const type = document.output['media-type'] ?? mime.typeOf(document.href) ?? TYPES[methodOf(document)];
      const body = serialize(document.tree, { ...document.output, method: methodOf(document) });
      reply.file({ href: document.href, body, type });
    }
    return result.tree;
  },
});

/** XSLT 1.0 section 16: without a method, a result whose root is `html` is HTML. */
function methodOf({ tree, output }: ExtraDocument): string {
  const root = tree.children.find((child) => child.kind === 'element')?.name;
  return output.method ?? (root?.uri === '' && root.local.toLowerCase() === 'html' ? 'html' : 'xml');
}
