import { located, SiteError } from '../../diagnostic/site-error.js';
import { withLinksRenamed } from '../../links/rename.js';
import { holdsLinks } from '../../links/scan.js';
import { defineReader, srcOf, type Context } from '../../pipeline/component.js';
import type { SyncSources } from '../../source/sources.js';
import { decodeLoosely, escapePath, splitPath } from '../../source/uri.js';
import { serialize } from '../../xml/serialize.js';
import { stylesheetOf } from '../formats/stylesheet-instruction.js';
import xslt, { methodOf, stylesheetFor } from '../transformers/xslt.js';

export default defineReader({
  summary:
    'Serves the XML at `src` as a browser would show it, by the stylesheet that its `<?xml-stylesheet?>` names; ' +
    'or an HTML file. Links to other such XML files in the site’s folder are changed to end in `.html`.',
  async read(context) {
    const { sources, request } = context;
    const uri = sources.resolve(srcOf(context));
    const { bytes, type } = /\.html?$/i.test(uri)
      ? { bytes: await sources.bytes(uri), type: 'text/html' }
      : await styled(uri, context);
    if (!holdsLinks(type)) return { body: bytes, type };
    const page = escapePath(request.path);
    return {
      type,
      body: await sources.sync((now) => withLinksRenamed(bytes, type, page, undefined, (to) => pageOf(to, now))),
    };
  },
});

async function styled(uri: string, context: Context): Promise<{ bytes: Uint8Array; type: string }> {
  const input = await context.sources.xml(uri);
  try {
    const stage = await transformerContextFor(uri, context);
    if (!stage) throw new SiteError('this file names no XSLT stylesheet');
    const tree = await xslt.transform(input, stage);
    const { output } = (await stylesheetFor(stage)).stylesheet;
    // Browsers show XML in standards mode, which an HTML file gets only from its doctype.
    const kept = methodOf({ tree, output }) === 'html' ? output : { 'html-version': '5' };
    const bytes = serialize(tree, { ...kept, method: 'html', encoding: 'UTF-8' });
    return { bytes, type: 'text/html; charset=UTF-8' };
  } catch (error) {
    throw located(error, { uri });
  }
}

/** What the XSLT transformer is given to run the stylesheet that a file names, if it names one. */
export async function transformerContextFor(
  uri: string,
  context: Context,
): Promise<Parameters<typeof xslt.transform>[1] | undefined> {
  const { sources } = context;
  const href = await sources.sync((now) => stylesheetOf(uri, now));
  if (href === undefined) return undefined;
  if (href.startsWith('#'))
    throw new SiteError('a stylesheet inside its own document is not supported', { hint: 'move it to a file' });
  return {
    ...context,
    src: /^\/(?!\/)/.test(href) ? `context:${href}` : sources.resolve(href, uri),
    params: { 'use-request-parameters': false, 'xslt-processor-role': undefined, 'transformer-factory': undefined },
  };
}

/** The page that a link to a styled XML file leads to. */
function pageOf(uri: string, sources: SyncSources): string | undefined {
  const [path] = splitPath(uri);
  if (!path.endsWith('.xml') || stylesheetOf(`context:/${path}`, sources) === undefined) return undefined;
  const page = path.replace(/xml$/, 'html');
  return decodeLoosely(sources.exists(`context:/${page}`) ? `${path}.html` : page);
}
