import { SiteError } from '../../diagnostic/site-error.js';
import { defineProtocol } from '../../pipeline/component.js';
import { allowedUrl, download, Unreachable } from './remote/download.js';
import { StoredCopy } from './remote/stored-copy.js';

export default defineProtocol({
  summary:
    'Fetches a URL from an origin that `--allow` names, on every build. ' +
    'When the server cannot be reached, the copy from an earlier build is used, with a warning.',
  async load(uri, { sources, site }) {
    // Nothing on disk tells when the server's answer changes, or when its origin comes to be allowed.
    sources.volatile();
    const url = allowedUrl(uri, site.origins);
    const copy = new StoredCopy(site.workFolder, url.href);
    try {
      const found = await download(url, site.origins, sources.limits);
      copy.replace(found);
      return found && { kind: 'bytes', ...found };
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      const message = `cannot fetch "${uri}": ${error.message}`;
      const stored = copy.read();
      if (!stored) throw new SiteError(message, { status: 502, hint: error.hint });
      sources.warn({ message: `${message}; the copy from an earlier build is used` });
      return { kind: 'bytes', ...stored };
    }
  },
});
