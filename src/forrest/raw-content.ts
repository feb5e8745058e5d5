import { defineAction } from '../pipeline/component.js';
import { addressOf, pageAt } from './addresses.js';
import { filesBelow } from './files.js';
import { sourceOf } from './page-source.js';
import { projectOf } from './project.js';

/** Adds what Forrest copies to the site whether or not anything links to it: all in `content` but the documents. */
export const rawContent = defineAction({
  async act(context) {
    const { sources, reply } = context;
    const project = await projectOf(sources);
    const [folder, xdocs] = [project.folder('raw-content'), project.folder('xdocs')];
    // The project's own folder, or that of the documents, holds more than is meant to be published.
    if (folder === project.home || folder.startsWith(xdocs)) return undefined;
    for (const path of await filesBelow(folder, sources, [xdocs, `${folder}xdocs/`])) {
      if (path === 'locationmap.xml') continue;
      const href = addressOf(path);
      const page = pageAt(href);
      if (page !== undefined && (await sourceOf(page, context))) continue;
      if (await sources.exists(xdocs + href)) continue;
      // With no type, its links are not followed, as Forrest does not follow them.
      reply.file({ href, body: (await sources.open(folder + href)).body });
    }
    return undefined;
  },
});
