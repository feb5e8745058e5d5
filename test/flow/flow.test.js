import fc from 'fast-check';
import t from 'tap';
import { stableIds } from '../../dist/flow/stable-ids.js';
import { admitVisitor } from '../../dist/pipeline/visitor.js';
import { openSite, sitemapOf } from '../support/site.js';

const SITE = {
  'sitemap.xmap': sitemapOf(`
    <map:flow language="javascript"><map:script src="flow.js"/></map:flow>
    <map:pipelines>
      <map:pipeline>
        <map:match pattern="*.next"><map:continue with="{1}"/></map:match>
        <map:match pattern="*.start"><map:call function="{1}"><map:parameter name="p" value="P"/></map:call></map:match>
      </map:pipeline>
      <map:pipeline internal-only="true">
        <map:match pattern="view"><map:generate type="jx" src="view.jx"/><map:serialize type="text"/></map:match>
        <map:match pattern="modules">
          <map:generate type="jx" src="echo.jx">
            <map:parameter name="v" value="{flow-attribute:list[2]/n}{request-param:q}{flow-continuation:id}"/>
          </map:generate>
          <map:serialize type="text"/>
        </map:match>
      </map:pipeline>
    </map:pipelines>`),
  'view.jx': '<p>${cocoon.continuation.id}|#{say}</p>',
  'echo.jx': '<p>${parameters.v}</p>',
};

const ASK = `function ask(say) { cocoon.sendPageAndWait('view', { say: say }); return cocoon.request.getParameter('q'); }
function tell(say) { cocoon.sendPage('view', { say: say }); }`;

/** A function that starts a flow, as a build or, with a `session`, as a server does. A page has `next(query)`. */
function flowSite(t, script, { files, limits, served } = {}) {
  const get = openSite(t, { ...SITE, 'flow.js': `${script}\n${ASK}`, ...files }, { limits });
  const server = {};
  const visit = async (uri, session) => {
    const attributes = new Map([['session', session]]);
    if (served) admitVisitor(attributes, { server, uploads: new Map(), refusal: { message: 'no' } });
    const page = await get(uri, { attributes });
    const [id, say] = page.text?.split('|') ?? [];
    return { ...page, id, say, next: (query = '') => visit(`${id}.next?${query}`, session) };
  };
  return (uri, session = served && new Map()) => visit(uri, session);
}

for (const served of [false, true]) {
  const mode = served ? 'for a visitor' : 'in a build';

  t.test(`${mode}, a page can be answered again, each time from the state that it had`, async (t) => {
    const start = flowSite(
      t,
      `function sum(p) { var all = [p]; while (all.length < 3) all.push(ask(all.join())); tell(all.join()); }`,
      { served },
    );
    const first = await start('sum.start');
    const [a, b] = [await first.next('q=a'), await first.next('q=b-_~%C3%A9')];
    t.equal((await b.next('q=2')).say, 'P,b-_~é,2');
    t.equal((await a.next('q=1')).say, 'P,a,1');
    t.match(a.id, served ? /^[0-9a-f]{40}$/ : /^sum-~sp_P-q_a$/);
  });

  t.test(`${mode}, catch and finally do not see a wait`, async (t) => {
    const script = `function stubborn() {
      var log = [];
      for (;;) try { log.push(ask(log)); break; } catch (e) { log.push('caught'); } finally { log.push('finally'); }
      try { cocoon.sources.readXml('cocoon:/absent'); } catch (e if e.status == 500) { log.push('no'); }
    }
    function outer() { try { stubborn(); } catch (e) { tell(e.status); } }
    function rhino() { var s = ''; for each (var n in [1, 2]) s += n; try { throw 3; } catch (e if e == 3) { s += e; } tell(s + 'a'.equals('a')); }`;
    const start = flowSite(t, script, { served });
    const page = await start('outer.start');
    t.equal(page.say, '');
    t.equal((await page.next('q=x')).say, '404');
    t.equal((await start('rhino.start')).say, '123true');
  });

  t.test(`${mode}, time, randomness and pipelines keep their results in later steps`, async (t) => {
    const script = `function seen() {
      var all = [Math.random(), cocoon.processPipelineTo('modules', { list: [0, { n: 7 }] }), cocoon.sources.readText('a.txt')];
      if (${served}) all.push(Date.now());
      ask(all.join()); ask(''); tell(all.join());
    }`;
    const first = await flowSite(t, script, { served, files: { 'a.txt': 'A' } })('seen.start?q=first');
    t.match(first.say, /^0\.\d+,7first,A/);
    t.equal((await (await first.next('q=second')).next()).say, first.say);
  });

  t.test(`${mode}, a bookmark goes back, and a loop ends at the limit`, async (t) => {
    const script = `function marked() { ask(''); var mark = cocoon.createWebContinuation(); var q = cocoon.request.q; ask(mark.id); tell(q); }
      function endless() { for (;;) ask(''); }`;
    const start = flowSite(t, script, { served, limits: { 'flow-steps': 4 } });
    const second = await (await start('marked.start')).next('q=1');
    t.equal((await (await start(`${second.say}.next?q=2`)).next()).say, '2');
    t.equal((await second.next()).say, '1');
    let page = await start('endless.start');
    while (!page.error) page = await page.next();
    t.match(page.error, /"endless" goes on for too many pages/);
  });
}

t.test('globals and attributes belong to the session, and going on does not change them twice', async (t) => {
  const script = `var user; var visits = 0;
    function User(name) { this.name = name; } User.prototype.getName = function () { return this.name; };
    function login() { visits++; cocoon.session.setAttribute('cart', []); var cart = cocoon.session.getAttribute('cart');
      cart.push(1); user = new User(ask('')); cart.push(2); ask(''); ask(''); tell('in'); }
    function who() { tell([user instanceof User && user.getName(), visits, cocoon.session.getAttribute('cart')].join()); }`;
  const start = flowSite(t, script, { served: true });
  const session = new Map();
  await (await (await (await start('login.start', session)).next('q=Ann')).next()).next();
  t.equal((await start('who.start', session)).say, 'Ann,1,1,2');
  t.equal((await start('who.start')).say, 'false,0,');
});

t.test("a server's continuations expire, are bounded in number, and cannot be spelt out", async (t) => {
  const script = `function f() { ask(''); tell('on'); } function brief() { cocoon.sendPageAndWait('view', {}, null, 1); }
    function closing() { var k = cocoon.sendPageAndWait('view'); k.invalidate(); tell('closed'); }`;
  const start = flowSite(t, script, { served: true, limits: { continuations: 2 } });
  const expired = { status: 404, error: /this page has expired/ };
  const pages = [await start('f.start'), await start('f.start'), await start('f.start')];
  t.match(await pages[0].next(), expired);
  t.equal((await pages[2].next()).say, 'on');
  t.match(await start('f-.next'), expired);
  const brief = await start('brief.start');
  await new Promise((resolve) => setTimeout(resolve, 5));
  t.match(await brief.next(), expired);
  const closing = await start('closing.start');
  t.equal((await closing.next()).say, 'closed');
  t.match(await closing.next(), expired);
});

t.test('a flow redirects, sets a status and loads other scripts', async (t) => {
  const script = `cocoon.load('lib.js');
    function away() { cocoon.redirectTo('there.html'); cocoon.exit(); throw 'not reached'; }
    function empty() { cocoon.response.setHeader('X-A', 'b'); cocoon.sendStatus(204); }
    function made() { var data = { say: lib() }; cocoon.response.setStatus(201); cocoon.sendPage('view', data); data.say = 'late'; }`;
  const start = flowSite(t, script, {
    files: { 'lib.js': 'function lib() { return new Date(2020, 1, 3, 4).toISOString(); }' },
  });
  t.equal((await start('away.start')).redirect, 'there.html');
  t.match(await start('empty.start'), { status: 204, headers: [['X-A', 'b']] });
  t.match(await start('made.start'), { status: 201, say: '2020-02-03T04:00:00.000Z' });
});

t.test('a fault in a script names its line', async (t) => {
  const script = `importClass(Packages.java.io.File);
    function usesJava() { try { new File('x'); } catch (e) { tell('hidden'); } }
    function slips() { nothing.here; }
    function misses() { cocoon.sources.readXml('absent.xml'); }
    function spins() { for (;;) try {} finally {} }
    function silent() {}`;
  const start = flowSite(t, script, { limits: { 'page-time': 1 } });
  const error = async (name) => (await start(`${name}.start`)).error;
  t.match(await error('usesJava'), /^flow.js:2 the script calls Java \(java.io.File\)/);
  t.match(await error('slips'), /^flow.js:3 nothing is not defined/);
  t.match(await error('misses'), /^flow.js:4 no file "absent.xml"/);
  t.match(await error('spins'), /the flow does not end/);
  t.match(await error('silent'), /ended without sending a page/);
  t.match(await error('slip'), /no flow function is named "slip"; did you mean "slips"/);
  t.match((await flowSite(t, '\nfunction f( {')('f.start')).error, /^flow.js:3 /);
  t.match((await flowSite(t, '\nasync function f() {}')('f.start')).error, /^flow.js:2 .*cannot be async/);
});

t.test("a build's id gives back whatever was read, and is safe in a path", async (t) => {
  const text = fc.string({ unit: 'grapheme', maxLength: 4 });
  const key = fc.tuple(fc.constantFrom('p', 's', 'h', 'r'), text).map((parts) => parts.join(''));
  const answers = fc.array(fc.tuple(key, fc.array(text, { minLength: 1, maxLength: 3 })), { maxLength: 3 });
  const property = fc.property(text, answers, (entry, pairs) => {
    const id = stableIds.keep({ entry, steps: [] }, { answers: new Map(pairs) });
    const found = stableIds.find(id);
    const same = JSON.stringify([...found.steps[0].answers]) === JSON.stringify([...new Map(pairs)]);
    return /^[\w~-]+$/.test(id) && found.entry === entry && same;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 8 }));
});
