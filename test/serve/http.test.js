import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import t from 'tap';
import { serve } from '../../dist/serve/server.js';
import { makeSite, sitemap, sitemapOf, stylesheet, writeFiles } from '../support/site.js';

const FILM = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 251));
const BROWSER = { accept: 'text/html' };

const SITE = {
  'sitemap.xmap': sitemap(
    `
    <map:match pattern="files/**"><map:read src="files/{1}"/></map:match>
    <map:match pattern="any"><map:read src="{request-param:path}"/></map:match>
    <map:match pattern="headed">
      <map:act type="set-header"><map:parameter name="X-Note" value="{request-param:note}"/><map:parameter name="Content-Length" value="1"/></map:act>
      <map:read src="files/film.mp4"/>
    </map:match>
    <map:match pattern="gone"><map:generate-error type="410"/></map:match>
    <map:match pattern="wide.html"><map:generate src="page.xml"/><map:serialize type="wide"/></map:match>
    <map:match pattern="guide/*.html">
      <map:generate src="page.xml"/>
      <map:transform src="{1}.xsl"/>
      <map:serialize type="html"/>
    </map:match>
    <map:match pattern="handled/**"><map:mount uri-prefix="handled" src="handled.xmap"/></map:match>`,
    `<map:serializers><map:serializer name="wide" src="org.apache.cocoon.serialization.HTMLSerializer"><encoding>UTF-16</encoding></map:serializer></map:serializers>`,
  ),
  'handled.xmap': sitemapOf(`<map:pipelines><map:pipeline>
    <map:match pattern="bad"><map:generate src="bad.xsl"/><map:transform src="bad.xsl"/><map:serialize/></map:match>
    <map:handle-errors><map:generate src="sorry.xml"/><map:serialize type="html"/></map:handle-errors>
  </map:pipeline></map:pipelines>`),
  'page.xml': '<html><body>text</body></html>',
  'sorry.xml': '<p>Sorry</p>',
  'good.xsl': stylesheet('<xsl:template match="/"><xsl:copy-of select="."/></xsl:template>'),
  'bad.xsl': stylesheet('\n<xsl:template match="/">\n<xsl:call-template name="side"/>\n</xsl:template>'),
  'files/film.mp4': FILM,
  'files/empty.txt': '',
};

/** Starts a server, and gives a function that sends it a path exactly as written. */
async function open(t, options = {}) {
  const folders = makeSite(t, SITE);
  const serving = await serve({ ...folders, port: 0, ...options });
  t.teardown(() => serving.close());
  const ask = async (path, headers = {}, method = 'GET') => {
    const [response] = await once(request(serving.url, { path, headers, method }).end(), 'response');
    const body = await buffer(response);
    return { status: response.statusCode, headers: response.headers, body, text: body.toString() };
  };
  return Object.assign(ask, folders, { port: Number(new URL(serving.url).port) });
}

t.test('a page has its type, length and ETag, for HEAD too, and is not sent again until it changes', async (t) => {
  const ask = await open(t);
  const { headers, body } = await ask('/guide/good.html');
  t.has(headers, {
    'content-type': 'text/html; charset=UTF-8',
    'content-length': String(body.length),
    'cache-control': 'no-cache',
  });
  t.match(await ask('/guide/good.html', {}, 'HEAD'), { status: 200, text: /^$/, headers: { ...headers, date: /./ } });
  const held = { 'if-none-match': `"other", W/${headers.etag}` };
  t.has(await ask('/guide/good.html', held), { status: 304, text: '', headers: { etag: headers.etag } });
  writeFiles(ask.context, { 'page.xml': '<html><body>next</body></html>' });
  t.match(await ask('/guide/good.html', held), { status: 200, text: /next/ });
  t.has(await ask('/guide/good.html', {}, 'DELETE'), { status: 405 });
  t.has(await ask('/gone', held), { status: 410 });
});

t.test('a file is sent whole, or the range that is asked for', async (t) => {
  const ask = await open(t);
  const whole = await ask('/files/film.mp4');
  t.ok(whole.body.equals(FILM));
  t.has(whole.headers, { 'content-type': 'video/mp4', 'accept-ranges': 'bytes' });
  const ranges = {
    '0-0': [0, 1],
    '70000-200000': [70_000, 200_001],
    '299990-': [299_990, 300_000],
    '-5': [299_995, 300_000],
    '299999-999999': [299_999, 300_000],
  };
  for (const [range, [start, end]] of Object.entries(ranges)) {
    const { status, headers, body } = await ask('/files/film.mp4', {
      range: `bytes=${range}`,
      'if-range': whole.headers.etag,
    });
    t.strictSame(
      [status, headers['content-range'], body.equals(FILM.subarray(start, end))],
      [206, `bytes ${start}-${end - 1}/300000`, true],
      range,
    );
  }
  t.has(await ask('/files/film.mp4', { range: 'bytes=300000-' }), {
    status: 416,
    headers: { 'content-range': 'bytes */300000' },
  });
  for (const headers of [
    { range: 'bytes=5-2' },
    { range: 'bytes=0-1,4-5' },
    { range: 'bytes=0-1', 'if-range': '"old"' },
  ]) {
    t.equal((await ask('/files/film.mp4', headers)).body.length, FILM.length, JSON.stringify(headers));
  }
  t.has(await ask('/files/empty.txt'), { status: 200, headers: { 'content-length': '0' } });
});

t.test('the sitemap’s headers are sent, and a value stays one value', async (t) => {
  const { headers, body } = await (await open(t))('/headed?note=%E2%82%AC%0D%0AX-Other:+1');
  t.equal(headers['x-note'], '%E2%82%AC%0D%0AX-Other: 1');
  t.equal(body.length, FILM.length);
});

t.test('only this machine’s own names are answered', async (t) => {
  const ask = await open(t);
  for (const host of ['localhost', `LOCALHOST:${ask.port}`, '[::1]:1', 'site.localhost']) {
    t.equal((await ask('/guide/good.html', { host })).status, 200, host);
  }
  for (const host of [
    'example.org',
    'localhost.example.org',
    '127.0.0.1.example.org',
    'example.org@localhost',
    '192.0.2.1',
  ]) {
    t.equal((await ask('/guide/good.html', { host })).status, 403, host);
  }
});

t.test('no URL reads outside the site', async (t) => {
  const ask = await open(t);
  writeFiles(join(ask.context, '..'), { 'private.txt': 'not for the site' });
  symlinkSync('../../private.txt', join(ask.context, 'files/link.txt'));
  const climbs = ['../../', '..%2f..%2f', '%2e%2e/%2e%2e/', '..%5c..%5c', '..\\..\\', '%252e%252e/%252e%252e/', '%00'];
  for (const path of [
    ...climbs.map((up) => `/files/${up}private.txt`),
    '/files/link.txt',
    '/any?path=../private.txt',
  ]) {
    const { status, text } = await ask(path);
    t.ok([403, 404].includes(status) && !text.includes('not for the site'), `${path}: ${status}`);
  }
});

t.test('a failing page shows the cause, the source lines and the route', async (t) => {
  const { status, text } = await (await open(t))('/guide/bad.html');
  t.equal(status, 500);
  t.match(text, /<h1><span class="sentence">no template .*side.*<figcaption>bad\.xsl:3:1/s);
  t.match(text, '<mark data-line="3">&lt;xsl:call-template name="side"/&gt;');
  t.match(text, /"guide\/\*\.html" {2}\{1\} = bad.*sitemap\.xmap:\d+.*transform.*src="bad\.xsl"/s);
});

t.test('a 404 lists the nearest patterns first, and shows its URL as text', async (t) => {
  const ask = await open(t);
  const nearest = async (path) => /Nearest patterns.*?<td>"(.*?)"/s.exec((await ask(path)).text)[1];
  t.equal(await nearest('/guides/install.html'), 'guide/*.html');
  t.equal(await nearest('/file/a/b.png'), 'files/**');
  const { status, text } = await ask(`/${encodeURIComponent('</title><script>x("\u0001')}?<b>`);
  t.equal(status, 404);
  t.notMatch(text, /<script|<b>/);
});

t.test('the site’s own error page is sent, but a browser is shown the cause of a failure', async (t) => {
  const ask = await open(t, { liveReload: true });
  t.match(await ask('/handled/none', BROWSER), { status: 404, text: /Sorry/ });
  t.match(await ask('/handled/bad'), { status: 500, text: /Sorry/ });
  t.match(await ask('/handled/bad', BROWSER), { status: 500, text: /no template/ });
});

t.test('the reload script goes only into pages that a browser shows, and only if it is wanted', async (t) => {
  const [plain, live] = [await open(t), await open(t, { liveReload: true })];
  const { text } = await plain('/guide/good.html', BROWSER);
  t.notMatch(text, '<script');
  t.equal((await live('/guide/good.html')).text, text);
  t.equal(
    (await live('/guide/good.html', BROWSER)).text.replace(/<script src="\/\.cocoon\/live\.js".*?<\/script>/, '!'),
    text.replace('</body>', '!$&'),
  );
  const { body } = await live('/wide.html', BROWSER);
  t.match((body[0] === 0xfe ? body.swap16() : body).toString('utf16le'), /text<script .*<\/body>/);
});

t.test('a port that is taken is an error if it was asked for, and is passed over if not', async (t) => {
  const { context, port } = await open(t);
  await t.rejects(serve({ context, port }), { message: `port ${port} is in use` });
  const [first, second] = [await open(t, { port: undefined }), await open(t, { port: undefined })];
  t.ok(first.port >= 8888 && second.port > first.port);
});

t.test('the command prints its URL and what fails, and Ctrl-C ends it with a browser still connected', async (t) => {
  const { context } = makeSite(t, SITE);
  const child = spawn(process.execPath, ['bin/cocoon.js', 'serve', '-c', context, '--port', '0']);
  t.teardown(() => child.kill());
  const errors = buffer(child.stderr);
  const [url] = /http:\S+/.exec(await once(child.stdout, 'data'));
  t.match(url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  await fetch(`${url}guide/bad.html`);
  const changes = await fetch(`${url}.cocoon/changes`);
  t.equal(changes.headers.get('content-type'), 'text/event-stream');
  child.kill('SIGINT');
  t.strictSame(await once(child, 'close'), [0, null]);
  t.match(String(await errors), /^error {2}guide\/bad\.html\n {2}bad\.xsl:3:1 /);
});
