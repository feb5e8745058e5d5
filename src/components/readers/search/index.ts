import { SiteError } from '../../../diagnostic/site-error.js';
import { defineReader, srcOf } from '../../../pipeline/component.js';
import { flag, text } from '../../../pipeline/params.js';
import { indexFiles } from './pagefind.js';
import { pagesFrom } from './pages.js';

/** Pagefind's ready-made interfaces, which a site gets only by linking to them. */
const INTERFACE = /^pagefind-(.*ui|highlight)\.(js|css)$/;

export default defineReader({
  summary:
    'Serves the files of a Pagefind search index over the HTML pages that `src` links to. ' +
    'A link to any of its scripts brings the whole index into a build.',
  params: {
    file: text('The file of the index to serve, such as `pagefind.js`.'),
    pages: text('What to put before a page’s path to read it.', 'cocoon:/'),
    follow: flag('Also indexes the pages that those pages link to, and so on.', true),
  },
  async read(context) {
    const { sources, params, reply, mime } = context;
    const selection = { start: sources.resolve(srcOf(context)), prefix: params.pages, follow: params.follow, mime };
    const key = `search ${JSON.stringify([sources.base, selection.start, params.pages, params.follow])}`;
    const files = await sources.derive(key, (reading) => indexFiles(pagesFrom(selection, reading), reading));
    const body = files.get(params.file);
    if (!body) throw new SiteError(`the search index has no file "${params.file}"`, { status: 404 });
    const typeOf = (name: string): string => mime.typeOf(name) ?? 'application/octet-stream';
    if (params.file.endsWith('.js')) {
      for (const [href, content] of files) {
        if (href !== params.file && !INTERFACE.test(href)) reply.file({ href, body: content, type: typeOf(href) });
      }
    }
    return { body, type: typeOf(params.file) };
  },
});
