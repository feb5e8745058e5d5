import { defineModule } from '../../pipeline/component.js';

export default defineModule({
  summary:
    'Gives one `../` for each folder of the path: `SitemapBaseLink` leads to the current sitemap’s URIs, ' +
    'and `RequestBaseLink` from the page to the top of the site.',
  get(key, { request }) {
    const path = key === 'SitemapBaseLink' ? request.path : key === 'RequestBaseLink' ? request.pagePath() : '';
    return '../'.repeat(path.slice(1).split('/').length - 1);
  },
});
