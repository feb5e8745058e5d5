import { once } from 'node:events';
import { readdirSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import t from 'tap';
import { echoSite, match } from '../support/echo.js';
import { stylesheet } from '../support/site.js';

const XML = '<map:serialize type="xml"/>';

/** A server on loopback. `answer` can be replaced, and `asked` lists the URLs that came. */
async function serve(t, answer) {
  const remote = { answer, asked: [] };
  const server = createServer((request, response) => {
    remote.asked.push(request.url);
    remote.answer(response, request);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return Object.assign(remote, { origin: `http://127.0.0.1:${server.address().port}` });
}

const status = (code, headers) => (response) => response.writeHead(code, headers).end();
const siteFor = (t, { origin }, options) =>
  echoSite(
    t,
    match('read/*', `<map:read src="${origin}/{1}"/>`) +
      match('*.xsl', `<map:generate src="doc.xml"/><map:transform src="{0}"/>${XML}`) +
      match('**', `<map:generate src="${origin}/{1}"/>${XML}`),
    { allow: [origin], ...options },
  );

t.test('an origin that --allow does not name is never asked', async (t) => {
  const [remote, other] = [await serve(t, status(200)), await serve(t, status(200))];
  const answer = await siteFor(t, remote, { allow: [other.origin] })('a');
  t.match(answer, { status: 403, problem: { hint: `--allow ${remote.origin}` } });
  t.strictSame(remote.asked, []);
});

t.test('an allowed source is fetched once a build, with its type', async (t) => {
  const remote = await serve(t, (response) =>
    response.writeHead(200, { 'content-type': 'text/x-own' }).end(`<n>${remote.asked.length}</n>`),
  );
  const get = siteFor(t, remote);
  const snapshot = get.site.snapshot();
  for (const uri of ['a', 'read/a']) await get.site.respond({ uri }, snapshot);
  t.strictSame(remote.asked, ['/a']);
  t.match(await get('read/a'), { text: '<n>2</n>', type: 'text/x-own' });
});

t.test('a stylesheet reads a URL, but a remote DTD is not fetched even from an allowed origin', async (t) => {
  const remote = await serve(t, (response) => response.end('<!DOCTYPE a SYSTEM "a.dtd"><a/>'));
  const copy = `<xsl:template match="/"><xsl:copy-of select="document('${remote.origin}/a?q=1')"/></xsl:template>`;
  t.equal(await siteFor(t, remote, { files: { 'a.xsl': stylesheet(copy) } }).say('a.xsl'), '<a/>');
  t.strictSame(remote.asked, ['/a?q=1']);
});

t.test('redirects are followed within the allowed origins, and not for ever', async (t) => {
  const other = await serve(t, (response) => response.end('<other/>'));
  const targets = { '/near': 'end', '/far': `${other.origin}/x`, '/file': 'file:///doc.xml', '/loop': '/loop' };
  const remote = await serve(t, (response, { url }) =>
    targets[url] ? status(302, { location: targets[url] })(response) : response.end('<end/>'),
  );
  const get = siteFor(t, remote);
  t.equal(await get.say('near'), '<end/>');
  t.match(await get('far'), { status: 403, error: /redirects to/, problem: { hint: `--allow ${other.origin}` } });
  t.match(await get.say('file'), 'not a valid http: or https: URL');
  t.match(await get.say('loop'), 'redirects more than 10 times');
  t.strictSame(other.asked, []);
  t.equal(await siteFor(t, remote, { allow: [remote.origin, other.origin] }).say('far'), '<other/>');
});

t.test('a passing fault is tried again, and a refusal is not', async (t) => {
  const answers = [status(503), (response) => response.destroy(), (response) => response.end('<a/>'), status(401)];
  const remote = await serve(t, (response) => answers.shift()(response));
  const get = siteFor(t, remote);
  t.equal(await get.say('a'), '<a/>');
  t.match(await get.say('a'), 'the server answers 401');
  t.equal(remote.asked.length, 4);
});

t.test('an answer that is too slow or too large fails, naming its limit', async (t) => {
  const remote = await serve(t, (response, { url }) => response.write(url === '/large' ? 'x'.repeat(9000) : '<a>'));
  t.match(await siteFor(t, remote, { limits: { 'source-size': 5000 } }).say('large'), 'source-size limit is 5000');
  const get = siteFor(t, remote);
  get.site.options.limits['fetch-time'] = 0.05;
  t.match(await get.say('slow'), 'fetch-time limit');
});

t.test('the stored copy serves while the server is down, unless it is damaged or was withdrawn', async (t) => {
  const fine = (response) => response.end('<kept/>');
  const remote = await serve(t, fine);
  const get = siteFor(t, remote);
  const copies = join(get.context, '.cocoon/remote');
  await get('damaged');
  truncateSync(join(copies, readdirSync(copies)[0]), 26);
  for (const uri of ['kept', 'withdrawn']) await get(uri);
  remote.answer = status(404);
  t.equal((await get('withdrawn')).status, 404);
  remote.answer = (response) => response.destroy();
  const [kept, ...lost] = await Promise.all(['kept', 'damaged', 'withdrawn'].map((uri) => get(uri)));
  t.match(kept, { text: '<kept/>', warnings: [/the copy from an earlier build is used/] });
  for (const answer of lost) t.match(answer, { status: 502, error: /^sitemap.xmap:1 cannot fetch/ });
});
