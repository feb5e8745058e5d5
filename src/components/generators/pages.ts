import { pastLimit } from '../../diagnostic/limits.js';
import { SiteError } from '../../diagnostic/site-error.js';
import { defineGenerator, srcOf } from '../../pipeline/component.js';
import type { Entry, Sources } from '../../source/sources.js';
import { TreeBuilder } from '../../xml/builder.js';
import { nameOf } from '../../xml/name.js';
import { childElements, descendantElements, textOf, type Document, type Element } from '../../xml/tree.js';
import { FRONT_MATTER } from '../formats/markdown/front-matter.js';
import { parseMarkdown } from '../formats/markdown/index.js';
import { xmlText } from '../formats/xml-text.js';

/** The front matter, and a top heading near the start that no code comes before. */
const MARKDOWN_HEAD = new RegExp(
  `(${FRONT_MATTER.source})?` +
    /(?:(?:(?!```|~~~).*(?:\r?\n|\r(?!\n))){0,40}?(# .*|.+(?:\r\n?|\n)=+[ \t]*(?!.)))?/.source,
);
const HTML_HEAD = /^([^]*?<\/head>|[^]*?<\/title>)?(?:[^]*?(<h1[\s>][^]*?<\/h1>))?/i;
/** Hidden files, packages, and what editors leave behind. */
const IGNORED = /^\.(?!well-known$)|^node_modules$|~$|^#.*#$/;

export default defineGenerator({
  summary:
    'Lists what is in and below the folder `src` as `folder`, `file` and, for Markdown and HTML, `page`, with each ' +
    'page’s `title` and `meta`. An edit to the rest of a page does not build the list’s users again.',
  async generate(context) {
    const uri = context.sources.resolve(srcOf(context));
    const out = new TreeBuilder(uri);
    out.startElement(nameOf('pages'));
    await addFolder(out, uri, [], context.sources);
    out.endElement();
    return out.finish();
  },
});

async function addFolder(out: TreeBuilder, uri: string, path: readonly string[], sources: Sources): Promise<void> {
  const { limits } = sources;
  if (path.length > limits['include-depth']) {
    throw pastLimit('folders are nested too deeply', 'include-depth', limits, { uri });
  }
  for (const entry of await sources.list(uri)) {
    const { name, kind } = entry;
    if (IGNORED.test(name)) continue;
    const own = [...path, encodeURIComponent(name)];
    const isPage = kind === 'file' && /\.(md|html)$/.test(name);
    out.startElement(nameOf(isPage ? 'page' : kind));
    out.attribute(nameOf('name'), xmlText(name));
    out.attribute(nameOf('path'), own.join('/') + (kind === 'file' ? '' : '/'));
    if (kind === 'folder') await addFolder(out, entry.uri, own, sources);
    if (isPage) addHead(out, await headOf(entry, sources));
    out.endElement();
  }
}

/** A page that cannot be read is listed with no head. Building that page reports why. */
async function headOf({ name, uri }: Entry, sources: Sources): Promise<Document | undefined> {
  const { limits } = sources;
  try {
    if (name.endsWith('.md')) return await parseMarkdown(await sources.extract(uri, MARKDOWN_HEAD), uri, limits);
    const { parseHtml } = await import('../formats/html-tree.js');
    return parseHtml(await sources.extract(uri, HTML_HEAD), { uri, namespace: '', limits });
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}

function addHead(out: TreeBuilder, page: Document | undefined): void {
  const elements = page ? [...descendantElements(page)] : [];
  const named = (local: string): Element | undefined => elements.find(({ name }) => name.local === local);
  const title = named('title') ?? named('h1');
  const head = named('head');
  if (title) out.element('title', {}, textOf(title).replace(/\s+/g, ' ').trim());
  for (const meta of head ? childElements(head, 'meta') : []) out.copy(meta);
}
