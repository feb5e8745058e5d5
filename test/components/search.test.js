import t from 'tap';
import { buildable } from '../support/build.js';
import { indexedPages } from '../support/search.js';
import { openSite, readFiles, sitemap } from '../support/site.js';

const page = (body) => `<html lang="en"><body>${body}</body></html>`;
const files = (parameters = '') => ({
  'sitemap.xmap': sitemap(`
    <map:match pattern="pagefind/**">
      <map:read type="search" src="cocoon:/index.html"><map:parameter name="file" value="{1}"/>${parameters}</map:read>
    </map:match>
    <map:match pattern="**.html"><map:generate src="{1}.xml"/><map:serialize type="html5"/></map:match>
    <map:match pattern="about"><map:generate src="about.xml"/><map:serialize type="html5"/></map:match>
    <map:match pattern="*.*"><map:read src="{0}"/></map:match>`),
  'index.xml': page(
    'home <script src="pagefind/pagefind-ui.js"/><a href="a/b%20c.html#top"/><a href="broken.html"/><a href="notes.txt"/>',
  ),
  'a/b c.xml': page('second <a href="../about"/><a href="/old.htm"/>'),
  'about.xml': page('third'),
  'old.htm': Buffer.from(page('<meta charset="iso-8859-1">café'), 'latin1'),
  'broken.xml': '<html>',
  'notes.txt': 'no page',
});
const contents = (dest) => Object.entries(indexedPages(dest)).map(([url, { content }]) => `${url} ${content}`);

t.test('search indexes the pages that links lead to, leaving out one that fails', async (t) => {
  const site = buildable(t, files());
  const { out, broken } = await site.build();
  t.match(contents(site.dest), [
    /^\/a\/b%20c.html second/,
    /^\/about.html third/,
    /^\/index.html home/,
    /^\/old.htm café/,
  ]);
  t.same(
    broken.map(({ uri }) => uri),
    ['broken.html'],
  );
  t.hasProps(out, ['pagefind/pagefind.js', 'pagefind/pagefind-entry.json', 'pagefind/pagefind-ui.js']);
  t.notOk(out['pagefind/pagefind-modular-ui.js']);
});

t.test('without follow, only the start and what it links to are indexed', async (t) => {
  const site = buildable(t, files('<map:parameter name="follow" value="false"/>'));
  await site.build();
  t.same(Object.keys(indexedPages(site.dest)), ['/a/b%20c.html', '/index.html']);
});

t.test('after an edit the index is that of a clean build, with no stale file', async (t) => {
  const change = { 'about.xml': page('changed words'), 'broken.xml': page('mended') };
  const site = buildable(t, files());
  await site.build();
  site.edit(change);
  await site.build();
  const clean = buildable(t, { ...files(), ...change });
  await clean.build();
  t.same(readFiles(site.dest, 'base64'), readFiles(clean.dest, 'base64'));
  t.equal((await site.build()).rendered, 0);
});

t.test('any file of the index is served on request, with no build', async (t) => {
  const get = openSite(t, files());
  const { hash } = JSON.parse((await get('pagefind/pagefind-entry.json?ts=1')).text).languages.en;
  t.equal((await get(`pagefind/pagefind.${hash}.pf_meta`)).status, 200);
  t.equal((await get('pagefind/none')).status, 404);
});
