import { chmodSync, existsSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import t from 'tap';
import webdav from 'webdav-server';
import { serve } from '../../dist/serve/server.js';
import { makeSite, openSite, sitemapOf, writeFiles } from '../support/site.js';

const NAMESPACES = 'xmlns:source="http://apache.org/cocoon/source/1.0" xmlns:sql="http://apache.org/cocoon/SQL/2.0"';
const PAGE = '<?xml version="1.0" encoding="UTF-8"?>\n<!--kept-->\n<page><title>Old</title><p>Text</p></page>\n';

const SITE = {
  'sitemap.xmap': sitemapOf(`
    <map:flow><map:script src="flow.js"/></map:flow>
    <map:pipelines><map:pipeline>
      <map:match pattern="*.next"><map:call continuation="{1}"/></map:match>
      <map:match pattern="*.start"><map:call function="{1}"/></map:match>
      <map:match pattern="view"><map:generate type="jx" src="view.jx"/><map:serialize type="text"/></map:match>
      <map:match pattern="index.html"><map:read src="index.html"/></map:match>
      <map:match pattern="ask"><map:call function="html"/></map:match>
      <map:match pattern="html"><map:generate type="jx" src="view.jx"/><map:serialize type="html"/></map:match>
      <map:match pattern="version">
        <map:generate type="jx" src="version.jx"><map:parameter name="v" value="{source-version:page.xml}"/></map:generate>
        <map:serialize type="text"/>
      </map:match>
      <map:match pattern="do/*">
        <map:generate type="jx" src="{1}.jx"/>
        <map:transform type="write-source"/>
        <map:transform type="sql">
          <map:parameter name="dburl" value="jdbc:sqlite:data.db"/><map:parameter name="q" value="{request-param:q}"/>
        </map:transform>
        <map:serialize type="xml"/>
      </map:match>
    </map:pipeline></map:pipelines>`),
  'view.jx': '<p>${cocoon.continuation.id}|${say}</p>',
  'version.jx': '<p>${parameters.v}</p>',
  'index.html': '<a href="ask">ask</a>',
  'page.xml': PAGE,
  'log.jx': `<r ${NAMESPACES}><sql:execute-query><sql:query>
      create table if not exists log (q); insert into log values ('<sql:substitute-value name="q"/>'); select count(*) n from log
    </sql:query></sql:execute-query></r>`,
  'flow.js': `
    function ask(say) { cocoon.sendPageAndWait('view', { say: say }); return cocoon.request.get('q'); }
    function tell(say) { cocoon.sendPage('view', { say: say }); }
    function html() { cocoon.sendPageAndWait('html'); tell('answered'); }
    function edit() {
      var uri = cocoon.request.uri || 'page.xml', say = '';
      for (var doc = cocoon.sources.readXml(uri); ; doc = cocoon.sources.readXml(uri)) {
        var title = ask(say || cocoon.xml.get(doc, 'page/title'));
        cocoon.xml.set(doc, 'page/title', title);
        try { cocoon.sources.write(uri, doc); break; } catch (e if e.status == 409) { say = 'changed; you typed ' + title; }
      }
      ask('saved ' + cocoon.xml.get(cocoon.sources.readXml(uri), 'page/title'));
      tell('done');
    }
    function put() { var content = ask(''); cocoon.sources.write(cocoon.request.uri, content); tell(content.fileName); }
    function list() { tell(cocoon.sources.list(cocoon.request.uri).map(function (e) { return e.name + ' ' + e.kind; })); }
    function log() { ask(''); for (;;) ask(cocoon.sources.readXml('cocoon:/do/log')); }
    var count = 0;
    function counter() { tell(++count); }`,
};

/** Serves the site. A page has `post(fields, headers)`, which answers it as a browser would. */
async function served(t, options = { write: true }, files = {}, hooks = {}) {
  const { context } = makeSite(t, { ...SITE, ...files });
  const { url, close } = await serve({ context, port: 0, ...options }, hooks);
  t.teardown(close);
  const own = { origin: new URL(url).origin };
  const visit = async (path, init) => {
    const response = await fetch(url + path, init);
    const text = await response.text();
    const [id, say] = text.split('|');
    const { status, headers } = response;
    return { status, headers, text, id, say, post: (...args) => post(`${id}.next`, ...args) };
  };
  const post = (path, fields = {}, headers = own) =>
    visit(path, { method: 'POST', headers, body: fields instanceof FormData ? fields : new URLSearchParams(fields) });
  return { context, visit, post, read: (name) => readFileSync(join(context, name), 'utf8') };
}

t.test('a flow saves a file in one step, keeps the rest of it, and sees the change at once', async (t) => {
  const { visit, read, context } = await served(t);
  chmodSync(join(context, 'page.xml'), 0o640);
  const names = readdirSync(context);
  const saved = await (await visit('edit.start')).post({ q: '<b>&\u0001${1}' });
  t.equal(saved.say, 'saved <b>& ${1}');
  t.equal(
    read('page.xml'),
    PAGE.replace('Old', () => '&lt;b&gt;&amp; ${1}'),
  );
  t.equal(statSync(join(context, 'page.xml')).mode & 0o777, 0o640);
  t.same(readdirSync(context), names);
  writeFiles(context, { 'page.xml': PAGE });
  t.equal((await saved.post()).say, 'done');
  t.equal(read('page.xml'), PAGE, 'going on does not write again');
});

t.test('saving over a change is refused, and the flow keeps what was typed', async (t) => {
  const { visit, read } = await served(t);
  const [mine, theirs] = [await visit('edit.start'), await visit('edit.start')];
  await theirs.post({ q: 'Theirs' });
  const refused = await mine.post({ q: 'Mine' });
  t.equal(refused.say, 'changed; you typed Mine');
  t.match(read('page.xml'), 'Theirs');
  t.equal((await refused.post({ q: 'Mine' })).say, 'saved Mine');
});

t.test("only a POST from the server's own pages writes, and only with --write", async (t) => {
  const closed = await served(t, {});
  t.match(await (await closed.visit('edit.start')).post({ q: 'x' }), { status: 403, text: /serve --write/ });
  t.equal((await closed.post('do/log')).status, 403);
  const { visit, read } = await served(t);
  const page = await visit('edit.start');
  t.equal((await visit(`${page.id}.next?q=x`)).status, 403);
  for (const headers of [
    {},
    { origin: 'http://other.example' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
  ]) {
    t.equal((await page.post({ q: 'x' }, headers)).status, 403, JSON.stringify(headers));
  }
  t.same([closed.read('page.xml'), read('page.xml'), existsSync(join(closed.context, 'data.db'))], [PAGE, PAGE, false]);
  t.equal((await page.post({ q: 'x' }, { 'sec-fetch-site': 'same-origin' })).say, 'saved x');
});

t.test('nothing outside the site, or hidden in it, is written', async (t) => {
  const { visit, context } = await served(t);
  symlinkSync(join(context, '..'), join(context, 'up'));
  const page = await visit('put.start');
  for (const uri of ['../x', '%2e%2e/x', 'up/x', join(context, '../x'), '.git/x', '.cocoon/x']) {
    t.equal((await page.post({ uri, q: 'x' })).status, 403, uri);
  }
  t.same(readdirSync(join(context, '..')), ['site']);
});

t.test('uploads arrive whole, and bodies have limits', async (t) => {
  const { visit, context } = await served(t, {
    write: true,
    limits: { 'upload-size': 2000, 'form-size': 100, 'form-fields': 3 },
  });
  const page = await visit('put.start');
  const upload = (bytes) => {
    const form = new FormData();
    form.set('uri', 'new/a.bin');
    form.set('q', new Blob([bytes]), 'C:\\é.bin');
    return page.post(form);
  };
  const bytes = Buffer.from([0, 13, 10, 45, 45, 255]);
  t.equal((await upload(bytes)).say, 'é.bin');
  t.same(readFileSync(join(context, 'new/a.bin')), bytes);
  t.match(await upload(Buffer.alloc(500_000)), { status: 413, text: /--limit upload-size/ });
  t.match(await page.post({ q: 'x'.repeat(200) }), { status: 413, text: /form-size/ });
  t.match(await page.post('a&b&c&d'), { status: 413, text: /form-fields/ });
  t.equal((await page.post({ q: 'x' }, { 'content-type': 'multipart/form-data; boundary=b' })).status, 400);
  t.equal((await page.post({ q: 'x' }, { 'content-type': 'text/csv' })).status, 415);
});

t.test('a form that is sent twice writes once', async (t) => {
  const page = await (await served(t)).visit('log.start');
  const twice = await Promise.all([page.post({ q: 'a' }), page.post({ q: 'a' })]);
  t.same(
    twice.map(({ say }) => say.trim()),
    ['1', '1'],
  );
  t.equal((await page.post({ q: 'b' })).say.trim(), '2');
  t.equal((await twice[0].post({ q: 'a' })).say.trim(), '3');
});

t.test('a session starts when it holds something, and follows its cookie', async (t) => {
  const { visit } = await served(t);
  t.equal((await visit('edit.start')).headers.get('set-cookie'), null);
  const [cookie, ...rest] = (await visit('counter.start')).headers.get('set-cookie').split('; ');
  t.same(rest, ['Path=/', 'HttpOnly', 'SameSite=Lax']);
  t.equal((await visit('counter.start', { headers: { cookie } })).say, '2');
  t.equal((await visit('counter.start', { headers: { cookie: `${cookie}0` } })).say, '1');
});

t.test("a flow starts under its page's built name too, and an old page says that it has expired", async (t) => {
  const { visit, post } = await served(t, { liveReload: true });
  const page = await visit('ask.html', { headers: { accept: 'text/html' } });
  t.notMatch(page.text, 'live.js', 'a reload would lose what was typed');
  t.equal((await post(`${/[0-9a-f]{40}/.exec(page.text)}.next`)).say, 'answered');
  for (const old of [await visit('abc.next'), await post('edit-.next')])
    t.match(old, { status: 404, text: /has expired/ });
});

t.test('write-source writes, inserts, replaces and deletes', async (t) => {
  const instruction = (name, attributes, parts) =>
    `<r ${NAMESPACES.split(' ')[0]}><source:${name} ${attributes}>${Object.entries({ source: 'page.xml', ...parts })
      .map(([key, value]) => `<source:${key}>${value}</source:${key}>`)
      .join('')}</source:${name}></r>`;
  const { visit, post, read, context } = await served(t, undefined, {
    'add.jx': instruction('insert', '', { path: 'page/list', fragment: '<i>${request.q}</i>' }),
    'wrap.jx': instruction('insert', '', { path: 'page', replace: 'p', reinsert: 'div', fragment: '<div>New </div>' }),
    'keep.jx': instruction('insert', 'overwrite="false"', { path: 'page', replace: 'title', fragment: '<x/>' }),
    'all.jx': instruction('write', 'version="${request.v}"', { fragment: ' <all/> ' }),
    'two.jx': instruction('write', '', { fragment: '<a/><b/>' }),
    'delete.jx': instruction('delete', '', {}),
  });
  const old = (await visit('version')).text;
  t.match((await visit('do/delete')).text, '<execution>failed</execution>', 'a GET changes nothing');
  t.match((await post('do/add', { q: '<' })).text, /<execution>success<\/execution>.*<action>overwritten</);
  await post('do/wrap');
  t.match((await post('do/keep')).text, 'no overwrite allowed');
  t.match((await post('do/two')).text, 'is not a document');
  t.equal((await post('do/all', { v: old })).status, 409);
  t.equal(read('page.xml'), PAGE.replace('<p>Text</p>', '<div>New Text</div><list><i>&lt;</i></list>'));
  await post('do/all', { v: (await visit('version')).text });
  t.equal(read('page.xml'), '<?xml version="1.0" encoding="UTF-8"?>\n<all/>\n');
  await post('do/delete');
  t.notOk(existsSync(join(context, 'page.xml')));
});

t.test('sql binds every value, nests queries, and in a build reads the database as a source', async (t) => {
  const query = (text, inner = '') => `<sql:execute-query><sql:query>${text}</sql:query>${inner}</sql:execute-query>`;
  const files = {
    'find.jx': `<r ${NAMESPACES}>${query(
      `select q, 9007199254740993 big from log where q like '%<sql:substitute-value name="q"/>%' and ? = 'x' -- it's`,
      `<sql:in-parameter nr="1" value="x"/>${query('select count(*) from log where q != <sql:ancestor-value level="1" name="q"/>')}`,
    )}</r>`,
    'wrong.jx': `<r ${NAMESPACES}>\n${query('select * from absent')}</r>`,
  };
  const { post, context } = await served(t, undefined, files);
  const typed = "'); drop table log; -- <b>";
  await post('do/log', { q: typed });
  await post('do/log', { q: 'other' });
  const get = openSite(t, { ...SITE, ...files, 'data.db': readFileSync(join(context, 'data.db')) });
  const found = await get("do/find?q=');");
  t.equal(
    found.text.replace(/ xmlns:\w+="[^"]*"|sql:/g, ''),
    "<r><rowset><row><q>'); drop table log; -- &lt;b&gt;</q><big>9007199254740993</big><rowset><row><count___>1</count___></row></rowset></row></rowset></r>",
  );
  t.match(await get('do/wrong'), { text: /<sql:error>no such table: absent/, warnings: [/the query failed/] });
  t.match((await get('do/log')).error, /a build never changes a source/);
  t.ok(get.site.snapshot().holds(found.trace.reads));
  writeFiles(get.context, { 'data.db': '' });
  t.notOk(get.site.snapshot().holds(found.trace.reads));
});

/** A WebDAV server on a folder, which asks for a password. */
async function davServer(t, files, Authentication) {
  const { context } = makeSite(t, files);
  const users = new webdav.v2.SimpleUserManager();
  users.addUser('editor', 'open-sesame', true);
  const httpAuthentication = new Authentication(users, 'site');
  const rootFileSystem = new webdav.v2.PhysicalFileSystem(context);
  const server = new webdav.v2.WebDAVServer({ requireAuthentification: true, httpAuthentication, rootFileSystem });
  return { context, ...(await listening(t, (request, response) => server.executeRequest(request, response))) };
}

async function listening(t, listener) {
  const server = createServer(listener);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  return { origin: `http://${host}`, root: `webdav://${host}/` };
}

for (const scheme of ['Basic', 'Digest']) {
  t.test(`a WebDAV server with ${scheme} authentication is listed, read and written`, async (t) => {
    Object.assign(process.env, { COCOON_WEBDAV_USER: 'editor', COCOON_WEBDAV_PASSWORD: 'open-sesame' });
    const dav = await davServer(t, { 'a é.xml': PAGE, 'sub/b.xml': '<b/>' }, webdav.v2[`HTTP${scheme}Authentication`]);
    const { visit } = await served(t, { write: true, allow: [dav.origin] });
    t.equal((await visit(`list.start?uri=${dav.root}`)).say, 'a é.xml file,sub folder');
    const edit = () => visit(`edit.start?uri=${dav.root}a é.xml`);
    const [mine, theirs] = [await edit(), await edit()];
    t.equal((await theirs.post({ q: 'Theirs' })).say, 'saved Theirs');
    t.equal((await mine.post({ q: 'Mine' })).say, 'changed; you typed Mine');
    t.equal(readFileSync(join(dav.context, 'a é.xml'), 'utf8'), PAGE.replace('Old', 'Theirs'));
    await (await visit('put.start')).post({ uri: `${dav.root}x/y/z.txt`, q: 'new' });
    t.equal(readFileSync(join(dav.context, 'x/y/z.txt'), 'utf8'), 'new');
  });
}

t.test('a sitemap is mounted from WebDAV, only at an allowed origin, and no message holds the password', async (t) => {
  const pipeline = (statements) =>
    sitemapOf(`<map:pipelines><map:pipeline>${statements}</map:pipeline></map:pipelines>`);
  const remote = {
    'sub/sitemap.xmap': pipeline('<map:generate src="b.xml"/><map:serialize type="xml"/>'),
    'sub/b.xml': '<b/>',
  };
  const dav = await davServer(t, remote, webdav.v2.HTTPBasicAuthentication);
  const mounting = (root, allow) =>
    openSite(t, { 'sitemap.xmap': pipeline(`<map:mount uri-prefix="" src="${root}sub/"/>`) }, { allow })('page');
  process.env.COCOON_WEBDAV_PASSWORD = 'open-sesame';
  t.equal((await mounting(dav.root, [dav.origin])).text, '<b/>');
  t.match((await mounting(dav.root, [])).problem, { status: 403, hint: `--allow ${dav.origin}` });
  const moved = await listening(t, (request, response) =>
    response.writeHead(302, { location: dav.origin + request.url }).end(),
  );
  t.match((await mounting(moved.root, [moved.origin])).error, /is not followed/);
  process.env.COCOON_WEBDAV_PASSWORD = 'mistaken';
  const { problem } = await mounting(dav.root, [dav.origin]);
  t.match(problem, { message: /answers 401/, hint: /COCOON_WEBDAV_PASSWORD/ });
  t.notMatch(JSON.stringify(problem), /mistaken|Basic/);
});

t.test('what a flow warns of while it answers a visitor is reported', async (t) => {
  const flow = `${SITE['flow.js']} function careful() { cocoon.log.warn('got ' + ask('')); tell(''); }`;
  const warnings = [];
  const onWarning = ({ problem }) => warnings.push(problem.message);
  const { visit } = await served(t, {}, { 'flow.js': flow }, { onWarning });
  await (await visit('careful.start')).post({ q: 'this' });
  t.same(warnings, ['got this']);
});
