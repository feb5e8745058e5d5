import { fileURLToPath } from 'node:url';
import { SiteError } from '../../diagnostic/site-error.js';
import { defineProtocol } from '../../pipeline/component.js';
import type { Door } from '../../source/door.js';
import { readPackaged } from '../../source/package.js';
import { splitPath } from '../../source/uri.js';

/** The styling and macros of Cocoon Forms, for which the package has its own. */
const FORMS = /^resource:\/\/org\/apache\/cocoon\/forms\/(?:resources|generation)\/([\w-]+\.x[ms]l)$/;
const FORMS_FOLDER = new URL('../../../src/forms/resources/', import.meta.url);

export default defineProtocol({
  summary: '`resource://a/b.xsl` is `WEB-INF/classes/a/b.xsl` in the site. What lay in a jar must be copied there.',
  async load(uri, { sources }) {
    const [, name] = FORMS.exec(uri) ?? [];
    const body = name && readPackaged(fileURLToPath(new URL(name, FORMS_FOLDER)), sources as Door);
    if (body) return { kind: 'bytes', body };
    const path = `WEB-INF/classes/${splitPath(uri)[0].replace(/^[^:]*:\/*/, '')}`;
    if (await sources.exists(`context://${path}`)) return { kind: 'alias', uri: `context://${path}` };
    throw new SiteError(`"${uri}" names a file on Java's class path, which the site does not hold`, {
      status: 404,
      hint: `copy it out of its jar to ${path}`,
    });
  },
});
