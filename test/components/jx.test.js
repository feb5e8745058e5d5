import fc from 'fast-check';
import t from 'tap';
import { compileJexl } from '../../dist/components/jx/jexl.js';
import { openSite, sitemap, writeFiles } from '../support/site.js';

const NS = ' xmlns:jx="http://apache.org/cocoon/templates/jx/1.0"';
const SITEMAP = sitemap(`
  <map:match pattern="page">
    <map:generate type="jx" src="page.jx"><map:parameter name="who" value="Ann &amp; Bo"/></map:generate>
    <map:serialize type="xml"/>
  </map:match>
  <map:match pattern="transformed">
    <map:generate src="page.jx"/><map:transform type="jx"/><map:serialize type="xml"/>
  </map:match>`);

/** A function that renders the content of a template, and gives the result's content or its error. */
function renderer(t, files = {}, options = {}) {
  const get = openSite(t, { 'sitemap.xmap': SITEMAP, ...files }, options);
  return async (content, uri = 'page') => {
    writeFiles(get.context, { 'page.jx': `<p${NS}>${content}</p>` });
    const { text, error } = await get(uri);
    return error ?? text.replace(NS, '').replace(/^<p\/?>|<\/p>$/g, '');
  };
}

t.test('JEXL coerces as version 1 does, and calls Java methods on values', async (t) => {
  const data = { list: ['a', 'b'], map: new Map([['k', 2]]), user: { getName: () => 'Ann', isAdmin: () => true } };
  const cases = {
    "'1' + 2 * 3": 7,
    "'a' + 1": 'a1',
    "4 eq '4' and not (1 gt 2)": true,
    'list.1 + list[0] + size(list) + list.size()': 'ba22',
    "map.k + map['k'] + map.get('k')": 6,
    "user.admin ? user.name : 'nobody'": 'Ann',
    'empty nothing.at.all and empty([]) and !empty(list)': true,
    "'a.b..'.split('\\.').size()": 2,
    '7 div 2 + 7 mod 2 + 0.5': 5,
    'order or android': false,
  };
  for (const [source, value] of Object.entries(cases))
    t.equal(
      compileJexl(source)((name) => data[name]),
      value,
      source,
    );
});

t.test('the instructions repeat, branch, bind and format', async (t) => {
  const render = renderer(t, {
    'lib.jx': `<jx:macro${NS} name="b"><jx:parameter name="c" default="d"/><i c="\${c}"><jx:evalBody/></i></jx:macro>`,
  });
  const cases = {
    '<a t="${parameters.who}">#{$cocoon/parameters/who} $5 ${</a>': '<a t="Ann &amp; Bo">Ann &amp; Bo $5 ${</a>',
    '<jx:forEach begin="1" end="5" step="2" varStatus="s">${s.index}${s.last};</jx:forEach>': '1false;3false;5true;',
    '<jx:set var="x"><i n="1"/><i n="2"/></jx:set><jx:forEach select="#{$x}">#{@n}</jx:forEach>#{$x[2]}':
      '12<i n="2"/>',
    '<jx:choose><jx:when test="${no}">a</jx:when><jx:when test="false">a</jx:when><jx:otherwise>b</jx:otherwise></jx:choose><jx:if test="${0}">c</jx:if>':
      'bc',
    '<jx:import uri="lib.jx"/><b><b c="e">x</b></b>': '<i c="d"><i c="e">x</i></i>',
    '<jx:import uri="lib.jx"/><jx:call macro="b"><jx:parameter name="c" value="${1+1}"/>x</jx:call>': '<i c="2">x</i>',
    '<jx:macro name="m"><jx:eval select="${macro.body}"/>${macro.arguments.a}</jx:macro><m a="1">x</m>': 'x1',
    '<a> <jx:if test="${true}"> <jx:attribute name="n" value="1"/> </jx:if></a>': '<a n="1"/>',
    '<!--gone--><jx:comment>a--${1}</jx:comment>': '<!--a- -1-->',
    '<jx:out value="&lt;a>&lt;b/>&lt;/a>" xmlize="true" strip-root="true"/><jx:out value="&lt;"/>': '<b/>&lt;',
    '<jx:formatNumber value="1234.5" pattern="#,##0.00" locale="de"/> <jx:formatNumber value="0.25" type="percent"/>':
      '1.234,50 25%',
    '<jx:formatDate value="2020-02-03" pattern="d MMM yyyy" var="d"/>${d}, <jx:formatDate value="${0}"/>':
      '3 Feb 2020, Jan 1, 1970',
  };
  for (const [template, result] of Object.entries(cases)) t.equal(await render(template), result, template);
  t.equal(await render('${request.q}', 'transformed?q=$%7B1%7D<'), '${1}&lt;', 'what a visitor types stays text');
});

t.test('a mistake names its line', async (t) => {
  const render = renderer(t, {}, { limits: { 'template-steps': 10_000 } });
  t.match(await render('\n<jx:foreach/>'), /^page.jx:2 there is no instruction jx:foreach; did you mean "forEach"/);
  t.match(await render('\n\n<a>${1 +}</a>'), /^page.jx:3 in \$\{1 \+\}: /);
  t.match(await render("${'a'.toUppercase()}"), /no method "toUppercase"; did you mean "toUpperCase"/);
  t.match(await render('${java.lang.System.exit(1)}'), /calls Java/);
  t.match(await render('<jx:forEach begin="0" end="99999999999"/>'), /^page.jx:1 .*template-steps/);
  t.match(await render('<jx:macro name="m"><m/></jx:macro><m/>'), /^page.jx:1 /);
});

t.test('an expression reaches no constructor, prototype or function', async (t) => {
  const render = renderer(t);
  for (const owner of [
    'cocoon',
    'cocoon.request',
    'cocoon.parameters',
    "'a'",
    '[1]',
    'cocoon.request.parameterNames',
  ]) {
    for (const name of ['constructor', '__proto__', 'valueOf', '__lookupGetter__']) {
      t.equal(await render(`\${empty(${owner}['${name}'])}`), 'true', `${owner} ${name}`);
      t.match(await render(`\${${owner}.${name}('x')}`), /there is no method/);
    }
  }
  t.equal(await render('#{count($cocoon/request/getParameter | $cocoon/constructor)}'), '0');
});

t.test('any template gives a result or an error with its place', async (t) => {
  const get = openSite(t, { 'sitemap.xmap': SITEMAP }, { limits: { 'template-steps': 1000, nesting: 50 } });
  const token = fc.constantFrom(
    ..."cocoon request x $x . .. / // [ ] ( ) , 'a' 1 -1 + * | = == ! @ ? : size empty count name split".split(' '),
  );
  const value = fc
    .tuple(fc.constantFrom('${', '#{', ''), fc.array(token, { maxLength: 4 }))
    .map(([mark, tokens]) => `${mark}${tokens.join('')}}`);
  const names =
    'forEach if choose when set out macro call parameter eval evalBody import attribute comment formatDate formatNumber';
  const keys = 'items test var value name macro select uri begin end pattern'.split(' ');
  const { content } = fc.letrec((tie) => ({
    content: fc.oneof({ maxDepth: 3 }, value, tie('element')),
    element: fc
      .tuple(
        fc.constantFrom('x', ...names.split(' ').map((name) => `jx:${name}`)),
        fc.subarray(keys, { minLength: 8 }),
        value,
        tie('content'),
      )
      .map(
        ([name, given, text, inner]) =>
          `<${name}${given.map((key) => ` ${key}="${text}"`).join('')}>${inner}</${name}>`,
      ),
  }));
  const outcomes = new Set();
  const property = fc.asyncProperty(content, async (template) => {
    writeFiles(get.context, { 'page.jx': `<p${NS}>${template}</p>` });
    const { problem } = await get('page');
    outcomes.add(problem === undefined);
    return !problem || (problem.location.uri.endsWith('page.jx') && problem.location.line === 1 && !problem.stack);
  });
  await fc.assert(property, { seed: 5, numRuns: 500 });
  t.equal(outcomes.size, 2, 'both came up');
});
