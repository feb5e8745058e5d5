import fc from 'fast-check';
import t from 'tap';
import { matchRegexp, regexpParts } from '../../dist/components/formats/jakarta-regexp.js';
import { listings } from '../../dist/site/library.js';
import { echo, echoSite, match } from '../support/echo.js';
import { parameters, sitemapOf } from '../support/site.js';

const JAVA = 'org.apache.cocoon';
const NO = echo('no');
const select = (type, test, settings = {}) =>
  `<map:select type="${type}">${parameters(settings)}<map:when test="${test}">${echo('yes')}</map:when>` +
  `<map:otherwise>${NO}</map:otherwise></map:select>`;
const act = (type, settings, body) => `<map:act type="${type}">${parameters(settings)}${body}</map:act>`;
const declare = (kind, javaName, config) =>
  `<map:${kind}s><map:${kind} name="own" src="${JAVA}.${javaName}">${config}</map:${kind}></map:${kind}s>`;
const inSession = (values) => ({ attributes: new Map([['session', new Map(Object.entries(values))]]) });

t.test('every listed matcher, selector, action, module and protocol loads, and describes itself', async (t) => {
  for (const kind of ['matcher', 'selector', 'action', 'module', 'protocol']) {
    const components = await Promise.all(listings[kind].map(async ({ load }) => (await load()).default));
    t.strictSame(
      components.filter((component) => component.kind !== kind || !component.summary),
      [],
    );
  }
});

t.test('no component is listed twice', async (t) => {
  const names = Object.entries(listings).flatMap(([kind, list]) => list.map(({ name }) => `${kind} ${name}`));
  t.strictSame(
    names.filter((name, at) => names.indexOf(name) !== at),
    [],
  );
});

t.test('regular expressions follow Jakarta Regexp', async (t) => {
  const groups = (pattern, text) => matchRegexp(pattern, text) && Object.values(matchRegexp(pattern, text));
  t.strictSame(groups('about.html', 'x/about.html.bak'), ['about.html']);
  t.strictSame(groups('^([:alpha:]+)([[:digit:]_]+)$', 'éa1_'), ['éa1_', 'éa', '1_']);
  t.strictSame(groups('^(\\w+)\\-\\1$', 'ü1-ü1'), ['ü1-ü1', 'ü1']);
  t.strictSame(groups('^(a)?(?:b)(c+?)', 'bcc'), ['bc', '', 'c']);
  t.strictSame(groups('^[\\w-.]+\\/\\x41\\u0042\\040$', 'a-.b/AB '), ['a-.b/AB ']);
  t.strictSame(groups('\\bnew\\b', 'a_new_b'), ['new']);
  t.strictSame(groups('^[a-c]{2}}$', 'ac}'), ['ac}']);
  t.equal(groups('^[\\w]$', 'ü'), undefined);
  t.equal(groups('', 'a'), undefined);
  for (const bad of ['(a', '[a', 'a\\', '[:vowel:]', '*a']) {
    t.throws(() => matchRegexp(bad, ''), { name: 'SiteError', message: /is not a regular expression: \w/ });
  }
});

t.test('a regular expression of text and groups has a shape, and no other has', async (t) => {
  t.match(regexpParts('^docs/([^/]+)/(.*)\\.(html|pdf)(\\.gz)?$'), [
    { kind: 'text', text: 'docs/' },
    { kind: 'run', slashes: false },
    { kind: 'text', text: '/' },
    { kind: 'run', slashes: true },
    { kind: 'text', text: '.' },
    { kind: 'choice', choices: ['html', 'pdf'] },
    { kind: 'choice', choices: ['.gz', ''] },
  ]);
  const [{ accepts }] = regexpParts('(\\d+|x)');
  t.strictSame(
    ['12', 'x', '1x'].map((text) => accepts.test(text)),
    [true, true, false],
  );
  for (const pattern of ['a.*', '((a)b)', '(a)+', 'a|b', '(a)\\1']) t.equal(regexpParts(pattern), undefined, pattern);
});

t.test('any pattern is either refused or usable, and agrees with JavaScript on the shared syntax', async (t) => {
  const of = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map((all) => all.join(''));
  const outcome = (run) => {
    try {
      return run();
    } catch (error) {
      return error.name;
    }
  };
  const shared = of('a', 'b', '.', '(a|b)', '(', ')', '[^a]', '[a-c]', 'b*', 'a+?', '\\.', '|', '^', '$');
  fc.assert(
    fc.property(shared, of('a', 'b', '.', '/'), (pattern, text) => {
      const theirs = outcome(() => new RegExp(pattern || '^$').exec(text)?.[0]);
      return outcome(() => matchRegexp(pattern, text)?.[0]) === (theirs === 'SyntaxError' ? 'SiteError' : theirs);
    }),
    { seed: 1, numRuns: 1500 },
  );
  fc.assert(
    fc.property(of(...'[]()\\^-:?*{}1,xwu|é', '[:alpha:]'), (pattern) => {
      const result = outcome(() => regexpParts(pattern));
      return typeof result !== 'string' || result === 'SiteError';
    }),
    { seed: 2, numRuns: 3000 },
  );
  t.pass();
});

t.test('matchers look at parameters, headers, cookies, hosts, sessions and modules', async (t) => {
  const named = (type, pattern, settings) => match(pattern, parameters(settings) + echo(`${type} {1}`), type);
  const { say } = echoSite(
    t,
    [
      named('request-parameter', 'id', {}),
      named('cookie', 'skin', {}),
      named('wildcard-request-parameter', '*.png', { 'parameter-name': 'file' }),
      named('regexp-header', '^(\\w+)/', { 'header-name': 'X-Client' }),
      named('wildcard-host', '*.example.org', {}),
      named('wildcard-session-attribute', 'step*', { 'attribute-name': 'state' }),
      named('own', '^(.)!', { 'parameter-name': 'x-mark' }),
      NO,
    ].join(''),
    {
      components: declare('matcher', 'matching.modular.CachingRegexpMatcher', '<input-module name="request-header"/>'),
    },
  );
  t.equal(await say('?id='), 'request-parameter ');
  t.equal(await say('', { headers: { cookie: 'a=b; skin="dark"' } }), 'cookie dark');
  t.equal(await say('?file=a.png'), 'wildcard-request-parameter a');
  t.equal(await say('', { headers: { 'x-client': 'curl/8' } }), 'regexp-header curl');
  t.equal(await say('', { headers: { host: 'docs.example.org' } }), 'wildcard-host docs');
  t.equal(await say('', inSession({ state: 'step2' })), 'wildcard-session-attribute 2');
  t.equal(await say('', { headers: { 'x-mark': 'a!' } }), 'own a');
  t.equal(await say('?file=a.gif'), 'no');
});

t.test('a test that does not say what to look at never holds, and warns', async (t) => {
  const { text, warnings } = await echoSite(t, select('header', 'x'))('');
  t.equal(text, 'no');
  t.match(warnings, [/request header never holds/]);
});

t.test('the locale matcher falls back from country to language to no locale', async (t) => {
  const settings = parameters({ negotiate: 'true', 'use-locales': 'true' });
  const { say } = echoSite(t, match('page.*.xml', settings + echo('{source} {locale}'), 'locale'), {
    files: { 'page.de.xml': '', 'page.pt_BR.xml': '', 'page.xml': '' },
  });
  t.equal(await say('?locale=de-ch'), 'page.de.xml de_CH');
  t.equal(await say('', { headers: { 'accept-language': 'de;q=0.3, fr, pt-BR;q=0.8' } }), 'page.pt_BR.xml pt_BR');
  t.equal(await say('?locale=fr'), 'page.xml ');
});

t.test('a mount table gives its longest prefix, and a faulty one names its line', async (t) => {
  const table = '<t><mount uri-prefix="a/b" src="deep/"/><mount uri-prefix="a" src="shallow/"/></t>';
  const open = (content) =>
    echoSite(t, match('t.xml', echo('{uri-prefix} {src}'), 'mount-table') + NO, { files: { 't.xml': content } }).say;
  t.strictSame(await Promise.all(['a/b/c', 'a/bc', 'ab'].map((uri) => open(table)(uri))), [
    'a/b/ deep/',
    'a/ shallow/',
    'no',
  ]);
  t.match(await open('<t>\n<mount src="x"/></t>')('a'), 't.xml:2 a mount table holds only');
});

t.test('each selector holds for the request that it describes, and not for a plain one', async (t) => {
  const cases = [
    [select('browser', 'lynx'), '', { headers: { 'user-agent': 'Lynx/2' } }],
    [select('request-method', 'POST'), '', { method: 'POST' }],
    [select('request-parameter', '2', { 'parameter-name': 'p' }), '?p=2'],
    [select('header', 'a', { 'parameter-name': 'X-Old' }), '', { headers: { 'x-old': 'a' } }],
    [select('cookie', 'v', { 'cookie-name': 'c' }), '', { headers: { cookie: 'c=v' } }],
    [select('session-attribute', '7', { 'attribute-name': 'n' }), '', inSession({ n: 7 })],
    [select('simple', 'x', { value: '{request-param:v}' }), '?v=x'],
    [select('parameter', 'x', { 'parameter-selector-test': '{request-param:v}' }), '?v=x'],
    [select('resource-exists', '.xml', { prefix: '{request-param:v}' }), '?v=doc'],
  ];
  for (const [statements, uri, request] of cases) {
    const { say } = echoSite(t, statements);
    t.strictSame([await say(uri, request), await say('')], ['yes', 'no'], statements.slice(0, 40));
  }
  const declared = [
    ['HostSelector', '<host name="t" value="Example.org"/>', { host: 'www.example.org:80' }],
    ['BrowserSelector', '<browser name="t" useragent="X"/><browser name="t" useragent="B"/>', { 'user-agent': 'B' }],
    ['RegexpHeaderSelector', '<header-name>x</header-name><pattern name="t">^\\d</pattern>', { x: '1a' }],
  ];
  for (const [javaName, config, headers] of declared) {
    const components = declare('selector', `selection.${javaName}`, config);
    const { say } = echoSite(t, select('own', 't'), { components });
    t.strictSame([await say('', { headers }), await say('')], ['yes', 'no'], javaName);
  }
});

t.test('a source outside the site does not exist, with a warning that names --allow', async (t) => {
  const get = echoSite(t, select('resource-exists', '../beside.xml'), { files: { '../beside.xml': '<a/>' } });
  const { text, trace } = await get('');
  t.equal(text, 'no');
  t.match(trace.warnings, [{ hint: /--allow/ }]);
});

const failing = (t, handler, components) =>
  echoSite(
    t,
    `${match('*.xml', '<map:generate src="{0}"/><map:serialize/>')}<map:handle-errors>${handler}</map:handle-errors>`,
    {
      components,
      files: { 'bad.xml': '\n<a>' },
    },
  );

t.test('the exception selector knows failures by the Java classes that sites name', async (t) => {
  const rules =
    `<exception name="absent" class="${JAVA}.ResourceNotFoundException"/>` +
    '<exception name="sax" class="org.xml.sax.SAXException"/><exception class="java.lang.Throwable" unroll="true"/>';
  const whens = ['absent', 'sax'].map((test) => `<map:when test="${test}">${echo(test)}</map:when>`).join('');
  const components = declare('selector', 'selection.ExceptionSelector', rules);
  const { say } = failing(t, `<map:select type="own">${whens}</map:select>`, components);
  t.strictSame([await say('nowhere'), await say('none.xml'), await say('bad.xml')], ['absent', 'absent', 'sax']);
  t.match(await echoSite(t, select('exception', 'not-found')).say(''), 'works only inside map:handle-errors');
});

t.test('the error generators give the cause, file and line, and no path of the machine', async (t) => {
  for (const [type, expected] of [
    ['exception', /<ex:exception-report .*<ex:location uri="bad.xml" line="2"/],
    ['notifying', /<error:notify .*"location">bad.xml<.*"line">2</],
  ]) {
    const get = failing(t, `<map:generate type="${type}"/><map:serialize type="xml"/>`);
    const { text } = await get('bad.xml');
    t.match(text, expected);
    t.notMatch(text, get.context);
  }
});

t.test('the request and status generators describe the request and the limits', async (t) => {
  const page = (type) => match(type, `<map:generate type="${type}"/><map:serialize type="xml"/>`);
  const { say } = echoSite(t, page('request') + page('status'));
  const text = await say('request?a=1&xml:b=<i/>&a=<2>', { headers: { accept: 'x' } });
  t.match(text, 'target="/request" sitemap="request" source=""><h:requestHeaders><h:header name="accept">x<');
  t.match(text, '<h:parameter name="a"><h:value>1</h:value><h:value>&lt;2&gt;</h:value></h:parameter>');
  t.match(text, '<h:value><i/></h:value>');
  t.match(await say('status'), '<status:value status:name="include-depth"><status:line>64<');
});

t.test('the request action reads the query only for the variables that are used', async (t) => {
  const all = act('request', { parameters: 'true', 'default.b': 'B' }, echo('{a}{b} {requestURI}{requestQuery}'));
  const get = echoSite(t, match('plain', act('request', {}, echo('[{context}]'))) + all);
  t.equal(await get.say('x%20y?a=1&a=2'), '1B /x%20y?a=1&a=2');
  t.match(await get('plain?a=1'), { text: '[]', queryRead: false });
});

t.test('req-params wants every name, and the same stems for names with a star', async (t) => {
  const { say } = echoSite(t, act('req-params', { parameters: 'id n* q*' }, echo('{id}{n1}{q1}')) + NO);
  t.equal(await say('?id=a&n1=b&q1=c'), 'abc');
  for (const uri of ['?n1=b&q1=c', '?id=a', '?id=a&n1=b&q2=c']) t.equal(await say(uri), 'no');
});

t.test('actions set headers, attributes and session state', async (t) => {
  const get = echoSite(
    t,
    [
      match('header', act('set-header', { Expires: '0' }, act('clear-cache', {}, echo('{../Expires}')))),
      match('setter', act('setter', { a: '1' }, echo('{request-attr:a}'))),
      match('module', act('input-module', { module: 'constant', attribute: 'c' }, echo('{0}'))),
      match('locale', act('locale', { 'store-in-session': 'yes' }, echo('{country} {session-attr:locale}'))),
      match('state', act('session-state', { 'new-state': 's' }, echo('{newstate}'))),
      match('keep', act('session-propagator', { k: 'v' }, echo('{session-attr:k}'))),
      match('leave', act('session-invalidator', {}, '')),
      act('session-isvalid', {}, echo('valid')),
      NO,
    ].join(''),
  );
  t.match(await get('header'), { text: '0', headers: [['Expires', '0']] });
  t.strictSame([await get.say('setter'), await get.say('module'), await get.say('locale')], ['1', 'c', 'US ']);
  for (const uri of ['state', 'keep', 'other']) t.equal(await get.say(uri), 'no');
  const visits = ['locale?locale=pt-br', 'state', 'keep', 'other', 'leave'].map((uri) => get.say(uri, inSession({})));
  t.strictSame(await Promise.all(visits), ['BR pt_BR', 's', 'v', 'valid', 'no']);
});

t.test('an action set merges its actions, and the caller’s parameters win', async (t) => {
  const own = act('set-header', { a: 'own', b: 'own' }, '');
  const requested = `<map:act type="set-header" action="go">${parameters({ c: 'went' })}</map:act>`;
  const call = match('*', `<map:act set="s">${parameters({ a: '{1}' })}${echo('{a} {b} {c}')}</map:act>`);
  const xmap = sitemapOf(
    `<map:action-sets><map:action-set name="s">${own}${requested}</map:action-set></map:action-sets>
    <map:pipelines><map:pipeline>${call}</map:pipeline></map:pipelines>`,
  );
  const { say } = echoSite(t, '', { files: { 'sitemap.xmap': xmap } });
  t.strictSame([await say('x'), await say('x?cocoon-action-go=')], ['x own ', 'x own went']);
});
