import { fileURLToPath } from 'node:url';
import t from 'tap';
import { createHandler } from '../../dist/serve/handler.js';
import { buildable, buildSite } from '../support/build.js';
import { makeSite, readFiles } from '../support/site.js';

const GUIDE = readFiles(fileURLToPath(new URL('../../examples/guide', import.meta.url)));
const LAST = 'step-guide--is_nothing-is_publishing_is=folder.html';

t.test('the guide builds into a page for each path, alike on any number of threads and from the cache', async (t) => {
  const site = buildable(t, GUIDE, { jobs: 1 });
  const { out } = await site.build();
  t.equal(Object.keys(out).length, 11);
  t.match(out['step-guide--is_nothing_is=publishing.html'], `href="${LAST}"`);
  t.match(out[LAST], /cocoon init[^]*cocoon build --base/);
  t.same((await buildSite(t, GUIDE, { jobs: 2 })).out, out);
  site.edit({ 'plan.jx': GUIDE['plan.jx'].replace('Your steps', 'The plan') });
  const again = (await site.build()).out;
  t.same(Object.keys(again), Object.keys(out));
  t.match(again[LAST], /The plan[^]*cocoon init/);
});

t.test('the served guide can be followed by its links from the home page', async (t) => {
  const handler = createHandler(makeSite(t, GUIDE));
  t.teardown(handler.close);
  const get = async (path) => (await handler(new Request(`http://localhost/${path}`))).text();
  const firstLink = (page) => /href="(step-[^"]*)"/.exec(page)[1];
  const home = await get('');
  t.match(firstLink(home), /^step-[0-9a-f]{40}\?is=sitemap$/);
  t.match(await get(firstLink(await get(firstLink(home)))), /cocoon check[^]*cocoon serve --open/);
});

t.test("a flow that loops ends at the crawl's limit, which names its pattern", async (t) => {
  const script = GUIDE['guide.js'].replace('const steps = [];', "for (;;) ask('Again?', { a: 'A', b: 'B' });");
  const report = await buildSite(t, { ...GUIDE, 'guide.js': script }, { limits: { 'crawl-growth': 20 } });
  t.match(JSON.stringify({ ...report, out: undefined }), /pattern \\"step-\*\\" keep leading/);
  t.ok(Object.keys(report.out).length < 100);
});
