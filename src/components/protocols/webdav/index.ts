import { defineProtocol } from '../../../pipeline/component.js';
import type { Content } from '../../../source/content.js';
import { contentOf, modifiedOf, statOf, withResource } from './client.js';

export default defineProtocol({
  summary: 'Reads and lists a WebDAV server whose origin `--allow` names: `webdav:` over HTTP, `webdavs:` over HTTPS.',
  load: (uri, context) =>
    withResource(uri, context, async (resource): Promise<Content | undefined> => {
      const stat = await statOf(resource);
      if (!stat) return undefined;
      const modified = modifiedOf(stat);
      if (stat.type === 'file') return { kind: 'bytes', body: (await contentOf(resource)).body, modified };
      const found = await resource.client.getDirectoryContents(resource.path, resource.options);
      const entries = found.map(
        ({ basename, type }) => ({ name: basename, kind: type === 'file' ? type : 'folder' }) as const,
      );
      return { kind: 'folder', entries, modified };
    }),
});
