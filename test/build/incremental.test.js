import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import t from 'tap';
import { Builder } from '../../dist/build/builder.js';
import { resolveSettings } from '../../dist/build/settings.js';
import { buildable } from '../support/build.js';
import { readFiles, sitemap, stylesheet, writeFiles } from '../support/site.js';

const NAMES = ['a', 'b', 'c', 'd', 'e'];

const sitemapWith = (serializer) =>
  sitemap(`
    <map:match pattern="menu"><map:generate type="directory" src="text"/><map:transform src="menu.xsl"/><map:serialize/></map:match>
    <map:match pattern="*.css"><map:read src="{0}"/></map:match>
    <map:match pattern="list"><map:generate src="cocoon:/menu"/><map:serialize type="${serializer}"/></map:match>
    <map:match pattern="*.html">
      <map:aggregate element="page"><map:part src="text/{1}.xml"/></map:aggregate>
      <map:select type="resource-exists"><map:when test="own/{1}.xsl"><map:transform src="own/{1}.xsl"/></map:when></map:select>
      <map:transform type="xinclude"/>
      <map:transform src="page.xsl"><map:parameter name="edition" value="{system-property:edition}"/></map:transform>
      <map:serialize/>
    </map:match>`);

const source = (word, links) =>
  `<!DOCTYPE doc SYSTEM "../doc.dtd"><doc xmlns:xi="http://www.w3.org/2001/XInclude">${word} &owner;
    ${links.map((name) => `<a href="${name}.html"/>`).join('')}<xi:include href="part.xml"/></doc>`;

const imported = (word) => stylesheet(`<xsl:template name="foot">${word}</xsl:template>`);

const SITE = {
  'sitemap.xmap': sitemapWith('html'),
  'page.xsl': stylesheet(`<xsl:import href="foot.xsl"/><xsl:param name="edition"/>
    <xsl:template match="/"><body title="{$edition}"><link href="look.css"/><a href="list"/>
      <xsl:copy-of select="* | document('notice.xml')"/><xsl:call-template name="foot"/></body></xsl:template>`),
  'menu.xsl': stylesheet(
    '<xsl:template match="/"><ul><xsl:for-each select="*/*"><li><xsl:value-of select="@name"/></li></xsl:for-each></ul></xsl:template>',
  ),
  'foot.xsl': imported('foot'),
  'doc.dtd': '<!ENTITY owner "us">',
  'part.xml': '<part/>',
  'look.css': 'p {}',
  'text/index.xml': source('home', ['a', 'b']),
  'text/a.xml': source('aaaa', ['c']),
  'text/b.xml': source('bbbb', []),
  'text/c.xml': source('cccc', []),
};

/** Replaces a file's first `from` with `to`, keeping its size and modification time. */
function editUnseen(path, from, to) {
  const { atime, mtime } = statSync(path);
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
  utimesSync(path, atime, mtime);
}

const name = fc.constantFrom(...NAMES);
const word = fc.constantFrom('aaaa', 'bbbb', 'cccc', 'dddd');
const step = (describe, ...parts) => fc.tuple(...parts).map((values) => [describe, ...values]);
const edits = {
  write: (site, page, text, links) => site.edit({ [`text/${page}.xml`]: source(text, links) }),
  remove: (site, page) => site.edit({ [`text/${page}.xml`]: null }),
  spoil: (site, page) => site.edit({ [`text/${page}.xml`]: '<doc>' }),
  rename({ context }, from, to) {
    if (existsSync(join(context, `text/${from}.xml`)))
      renameSync(join(context, `text/${from}.xml`), join(context, `text/${to}.xml`));
  },
  editUnseen({ context }, page, text) {
    if (existsSync(join(context, `text/${page}.xml`)))
      editUnseen(join(context, `text/${page}.xml`), /([a-d])\1{3}/, text);
  },
  shared(site, file, text, isThere) {
    const contents = {
      'foot.xsl': imported(text),
      'doc.dtd': `<!ENTITY owner "${text}">`,
      'look.css': `.${text} {}`,
      'own/a.xsl': stylesheet(`<xsl:template match="/"><own>${text}</own></xsl:template>`),
    };
    site.edit({ [file]: isThere ? (contents[file] ?? `<p>${text}</p>`) : null });
  },
  sitemap: (site, serializer) => site.edit({ 'sitemap.xmap': sitemapWith(serializer) }),
  define: (site, edition) => (site.options = { define: { edition } }),
  output: ({ dest }, page, isThere) =>
    existsSync(join(dest, `${page}.html`)) && writeFiles(dest, { [`${page}.html`]: isThere ? 'edited' : null }),
};
const anyEdit = fc.oneof(
  { weight: 3, arbitrary: step('write', fc.constantFrom('index', ...NAMES), word, fc.subarray(NAMES)) },
  step('remove', name),
  step('spoil', name),
  step('rename', name, name),
  step('editUnseen', name, word),
  {
    weight: 3,
    arbitrary: step(
      'shared',
      fc.constantFrom('foot.xsl', 'doc.dtd', 'part.xml', 'notice.xml', 'look.css', 'own/a.xsl'),
      word,
      fc.constantFrom(true, true, false),
    ),
  },
  step('sitemap', fc.constantFrom('html', 'xml', 'text')),
  step('define', word),
  step('output', name, fc.boolean()),
);

t.test('after any edits to any site, a cached build equals a clean one', async (t) => {
  let compared = 0;
  const property = fc.asyncProperty(
    fc.array(anyEdit, { maxLength: 4 }),
    fc.array(anyEdit, { minLength: 3, maxLength: 6 }),
    fc.boolean(),
    async (setUp, steps, staysOpen) => {
      const site = buildable(t, SITE);
      for (const [edit, ...values] of setUp) edits[edit](site, ...values);
      const open = new Builder(resolveSettings({ context: site.context, dest: site.dest }));
      const rebuild = async () =>
        staysOpen && !site.options ? { ...(await open.build()), out: readFiles(site.dest) } : site.build(site.options);
      // A file counts as settled, and goes by its signature, only once it is a moment old.
      await setTimeout(25);
      await rebuild();
      for (const [index, [edit, ...values]] of steps.entries()) {
        edits[edit](site, ...values);
        const cached = await rebuild();
        const clean = await site.build({
          ...site.options,
          dest: `${site.dest}${index}`,
          work: `${site.dest}-work`,
          cache: false,
        });
        const essence = ({ broken, errors, warnings, out }) => [
          broken,
          errors,
          warnings,
          Object.keys(clean.out).map((file) => out[file]),
        ];
        if (JSON.stringify(essence(cached)) !== JSON.stringify(essence(clean))) return false;
        // A page that fails keeps its last file, and a file that someone else changed is theirs.
        const extra = Object.keys(cached.out).filter((file) => !(file in clean.out) && cached.out[file] !== 'edited');
        if (clean.broken.length === 0 && extra.length > 0) return false;
        if (clean.files > 1) compared++;
      }
      open.close();
      return true;
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 25 });
  t.ok(compared >= 50, `${compared} of the builds compared had pages`);
});

t.test('only the pages that read a changed thing are built again', async (t) => {
  const site = buildable(t, SITE);
  t.match(await site.build(), { ok: true, files: 6 });
  const after = async (changes, options) => {
    site.edit(changes);
    const { rendered, written } = await site.build(options);
    return [rendered, ...written];
  };
  t.same(await after({}), [0]);
  t.same(await after({ 'part.xml': SITE['part.xml'], 'unread.txt': '' }), [0]);
  t.same(await after({ 'own/b.xsl': stylesheet('') }), [1, 'b.html']);
  t.same(await after({ 'look.css': 'a {}' }), [1, 'look.css']);
  t.same(await after({ 'foot.xsl': imported('new') }), [4, 'a.html', 'b.html', 'c.html', 'index.html']);
  t.same(await after({}, { define: { other: '1' } }), [0]);
  t.equal((await after({}, { define: { edition: '2' } }))[0], 4);
});

const PLAIN = {
  'sitemap.xmap': sitemap('<map:match pattern="**.html"><map:generate src="{1}.xml"/><map:serialize/></map:match>'),
  'index.xml': '<p><a href="a.html"/><a href="in/b.html"/></p>',
  'a.xml': '<a href="deep.html"/>',
  'deep.xml': '<p/>',
  'in/b.xml': '<p/>',
};

t.test('a build that follows a faultless one stops early, unless anything at all differs', async (t) => {
  const site = buildable(t, { ...SITE, 'notice.xml': '<notice/>', 'text/part.xml': '<part/>' });
  // So that no source is too new to be known by its signature.
  await setTimeout(30);
  const first = await site.build();
  const stopsEarly = async (options) => {
    const builder = new Builder(resolveSettings({ context: site.context, dest: site.dest, ...options }));
    const report = await builder.buildOnce().finally(() => builder.close());
    if (builder.last) return false;
    const { out, ...earlier } = await site.build({ cache: false, ...options });
    t.strictSame(report, { ...earlier, rendered: 0 });
    return t.same(out, readFiles(site.dest));
  };
  t.ok(first.ok && (await stopsEarly()));
  const changes = {
    'an edit that keeps size and time': () => editUnseen(join(site.context, 'text/c.xml'), 'cccc', 'dddd'),
    'a new file in a listed folder': () => site.edit({ 'text/e.xml': source('eeee', []) }),
    'a file that was looked for': () => site.edit({ 'own/a.xsl': stylesheet('') }),
    'an edited output': () => editUnseen(join(site.dest, 'b.html'), 'bbbb', 'dddd'),
    'a removed output': () => writeFiles(site.dest, { 'look.css': null }),
    'a build with other settings': () => site.build({ exclude: ['b.html'] }),
  };
  for (const [what, change] of Object.entries(changes)) {
    await change();
    await setTimeout(30);
    t.same([await stopsEarly(), await stopsEarly()], [false, true], what);
  }
  t.notOk(await stopsEarly({ define: { edition: '2' } }), 'another value');
  site.edit({ 'notice.xml': null });
  t.same([await stopsEarly(), await stopsEarly()], [false, false], 'a warning is given each time');
});

t.test('the cache serves a checkout in another folder, with no output yet', async (t) => {
  const site = buildable(t, { ...PLAIN, 'deep.xml': '<p>' });
  const first = await site.build();
  const context = join(site.context, '../moved/site');
  cpSync(site.context, context, { recursive: true });
  const moved = await site.build({ context, dest: join(context, '../out') });
  t.same([moved.rendered, moved.out], [0, first.out]);
  t.match(moved.broken[0].problem.location.uri, /moved\/site\/deep.xml$/);
});

t.test('another base rewrites a page whose links to a renamed file it changes', async (t) => {
  const site = buildable(t, {
    'sitemap.xmap': sitemap('<map:match pattern="*"><map:read src="{1}" mime-type="text/html"/></map:match>'),
    'index.html': '<a href="about"></a><a href="https://example.org/about"></a>',
    about: '',
  });
  t.match((await site.build()).out['index.html'], '"https://example.org/about"');
  t.match((await site.build({ base: 'https://example.org/' })).out['index.html'], '"https://example.org/about.html"');
});

t.test('a damaged cache is dropped without a word', async (t) => {
  const site = buildable(t, PLAIN);
  const first = await site.build();
  const cache = join(site.context, '.cocoon/cache');
  const flip = (path) =>
    writeFileSync(
      path,
      readFileSync(path).map((byte, index, all) => (index === all.length - 9 ? byte ^ 1 : byte)),
    );
  for (const damage of [
    () => readdirSync(join(cache, 'bodies')).forEach((pack) => flip(join(cache, 'bodies', pack))),
    () => flip(join(cache, 'pages')),
  ]) {
    damage();
    writeFiles(site.dest, { '.': null });
    const again = await site.build();
    t.same([again.out, again.ok, again.warnings], [first.out, true, []]);
    t.ok(again.rendered > 0);
  }
});

t.test('a stale file goes with its empty folder, even after the cache was dropped', async (t) => {
  const site = buildable(t, PLAIN);
  await site.build();
  writeFiles(site.dest, { CNAME: 'example.org' });
  site.edit({ 'index.xml': '<a href="a.html"/>', '.cocoon/cache': null });
  const { out, removed } = await site.build();
  t.same([Object.keys(out), removed], [['CNAME', 'a.html', 'deep.html', 'index.html'], ['in/b.html']]);
  t.notOk(existsSync(join(site.dest, 'in')));
});

t.test('a page that fails keeps its file and those behind it, while other stale files go', async (t) => {
  const site = buildable(t, PLAIN);
  await site.build();
  site.edit({ 'index.xml': '<a href="a.html"/>', 'a.xml': '<a>' });
  t.same(Object.keys((await site.build()).out), ['a.html', 'deep.html', 'index.html']);
});

t.test('the files that a page added stay while a page that leads to it fails', async (t) => {
  const site = buildable(t, {
    ...PLAIN,
    'sitemap.xmap': PLAIN['sitemap.xmap'].replace(
      '<map:match',
      '<map:match pattern="deep.html"><map:generate src="deep.xml"/><map:transform src="add.xsl"/><map:serialize/></map:match>$&',
    ),
    'add.xsl': stylesheet(`<xsl:template match="/" xmlns:exsl="http://exslt.org/common">
      <p xsl:extension-element-prefixes="exsl"><exsl:document href="added.txt" method="text"/></p></xsl:template>`),
  });
  t.ok('added.txt' in (await site.build()).out);
  site.edit({ 'a.xml': '<a>' });
  t.same((await site.build()).removed, []);
});

t.test('a partial crawl removes only what no other crawl has reached', async (t) => {
  const site = buildable(t, PLAIN);
  await site.build({ uris: ['a.html'] });
  site.edit({ 'a.xml': '<a href="in/b.html"/>' });
  t.same((await site.build({ uris: ['a.html'] })).removed, ['deep.html']);
  await site.build();
  site.edit({ 'a.xml': '<p/>' });
  for (const part of [{ uris: ['a.html'] }, { followLinks: false }, { exclude: ['in/**'] }]) {
    t.same((await site.build(part)).removed, []);
  }
});
