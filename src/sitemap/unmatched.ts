import { SiteError, type Location } from '../diagnostic/site-error.js';

/** No pipeline answers a path. */
export class Unmatched extends SiteError {
  constructor(path: string, sitemap: string, unfinished: Location | undefined) {
    super(unfinished ? `the pipeline for "${path}" has no serializer` : `no pipeline matches "${path}"`, {
      status: 404,
      location: unfinished ?? { uri: sitemap },
      hint: unfinished && 'end it with map:serialize',
    });
  }
}
