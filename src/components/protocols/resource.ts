import { SiteError } from '../../diagnostic/site-error.js';
import { defineProtocol } from '../../pipeline/component.js';
import { splitPath } from '../../source/uri.js';

export default defineProtocol({
  summary: '`resource://a/b.xsl` is `WEB-INF/classes/a/b.xsl` in the site. What lay in a jar must be copied there.',
  async load(uri, { sources }) {
    const path = `WEB-INF/classes/${splitPath(uri)[0].replace(/^[^:]*:\/*/, '')}`;
    if (await sources.exists(`context://${path}`)) return { kind: 'alias', uri: `context://${path}` };
    throw new SiteError(`"${uri}" names a file on Java's class path, which the site does not hold`, {
      status: 404,
      hint: `copy it out of its jar to ${path}`,
    });
  },
});
