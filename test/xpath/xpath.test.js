import fc from 'fast-check';
import t from 'tap';
import { SiteError } from '../../dist/diagnostic/site-error.js';
import { parseXml } from '../../dist/xml/parse.js';
import { compileXPath } from '../../dist/xpath/index.js';

const document = parseXml(
  '<r xmlns:p="urn:p" xml:lang="en-GB"><a n="1"><b n="2"/><b n="3" xml:id="three"/></a><div n="4"><b n="5"/></div></r>',
  { uri: 'file:///a.xml' },
);
const location = { uri: 'file:///sitemap.xmap', line: 7 };
const string = (source, bindings) => compileXPath(source, { location }).string(document, bindings);
const numbers = (source) =>
  compileXPath(`(${source})/@n`)
    .nodes(document)
    .map(({ value }) => value)
    .join('');

t.test('following and preceding leave out descendants and ancestors, with and without a name', async (t) => {
  const expected = {
    '//a/following::*': '45',
    '//a/following::b': '5',
    '//a/@n/following::*': '2345',
    '//a/@n/following::b': '235',
    '//div/b/preceding::*': '123',
    '//div/b/preceding::b': '23',
    '//div/b/preceding::div': '',
    '//div/b/@n/preceding::b[1]': '3',
    '(//div/b/preceding::*)[1]': '1',
    '//b/preceding::*[last()]': '12',
    '//a/@n/following-sibling::* | //a/@n/preceding-sibling::* | //a/@n/descendant::b': '',
    "id('none three')": '3',
  };
  for (const [source, result] of Object.entries(expected)) t.equal(numbers(source), result, source);
});

t.test('a predicate that keeps the first few nodes looks no further, for each node that it starts from', async (t) => {
  t.equal(numbers('//*/b[position() < 2]'), '25');
  t.equal(numbers('//b/ancestor-or-self::*[position() <= 1 + 1]'), '12345');
  t.equal(numbers('(//*[@n])[position() < @n + 1]'), '12345');
  t.equal(numbers('(//b)[position() < (@n - 1) * (@n - 2)]'), '5');
  let seen = 0;
  const bindings = { variables: { most: '2' }, functions: { see: () => ++seen > 0 } };
  t.equal(string('count(/descendant::*[boolean(see())][position() <= $most])', bindings), '2');
  t.equal(seen, 3);
});

t.test('values convert as the specification says', async (t) => {
  const expected = {
    '1000000 * 1000000 * 1000000 * 1000000': '1000000000000000000000000',
    '-1 div 80000000': '-0.0000000125',
    '-0': '0',
    '1 div round(-0.2)': '-Infinity',
    "concat(number(''), number('1e3'), number('0x1'), number(' -.5 '))": 'NaNNaNNaN-0.5',
    "substring('12345', -42, 1 div 0)": '12345',
    "substring('12345', -1 div 0, 1 div 0)": '',
    "concat(string-length('a😀'), substring('😀bc', 2), translate('a😀', '😀a', 'x😀'))": '2bc😀x',
    '//none = false() and //a > false() and not(//none != 1)': 'true',
    "count(//*[lang('EN')])": '6',
    'count(/r/namespace::* | /r/namespace::p)': '2',
    'r/div/@n div r/div/@n*2': '2',
  };
  for (const [source, result] of Object.entries(expected)) t.equal(string(source), result, source);
});

t.test('variables and added functions are given when an expression is evaluated', async (t) => {
  const backwards = [...compileXPath('//b').nodes(document)].reverse();
  const functions = { twice: ([value]) => value * 2 };
  t.equal(string('$nodes[$n]/@n + twice(5)', { variables: { nodes: backwards, n: 1 }, functions }), '12');
  const namespaced = compileXPath('$q:v', { namespaces: new Map([['q', 'urn:q']]) });
  t.equal(namespaced.evaluate(document, { variables: (name) => name }), '{urn:q}v');
});

t.test('an error says what is wrong and where', async (t) => {
  const expected = {
    'a[': 'expected an expression at the end of the XPath "a["',
    'a b': 'expected an operator but found "b" at character 3',
    'ancester::a': 'did you mean "ancestor"?',
    'q:a': 'the prefix "q" is not declared',
    'not()': 'not() takes 1 argument, not 0',
    'contians(1, 2)': 'no function named "contians"; did you mean "contains"?',
    $constructor: 'no variable named "constructor"',
    "'a'/b": 'expected a node-set but found the string "a"',
    ['('.repeat(50_000)]: 'more than 400 levels',
    ['1+'.repeat(50_000)]: 'more than 400 levels',
  };
  for (const [source, message] of Object.entries(expected)) {
    t.throws(() => string(source), { problem: { message, location } }, message);
  }
});

t.test('the longest expressions that are allowed run', async (t) => {
  t.equal(string(`count(r${'/self::*[1]'.repeat(190)})`), '1');
  t.equal(string(`count(${'r[/'.repeat(190)}r${']'.repeat(190)})`), '1');
  t.equal(string(`count(${'r|'.repeat(3000)}r)`), '1');
});

t.test('text in an expression stays text', async (t) => {
  const text = '`${process.exit(1)}\\");throw 1;//\u2028';
  t.equal(string(`'${text}'`), text);
});

t.test('any input gives a result or a located error', async (t) => {
  const pieces = `/ // . .. @ * ( ) [ ] , | + - = != < >= :: : $v $ a b n p:* 1 .5 'x' " and or div mod text() node()
    last() position() count( name( id( concat( ancestor:: preceding:: namespace:: self:: é \\ {`.split(/\s+/);
  const soup = fc.array(fc.constantFrom(' ', ...pieces), { maxLength: 7 }).map((chosen) => chosen.join(''));
  let results = 0;
  const unlocated = fc.sample(fc.oneof(soup, soup, fc.string()), { seed: 9, numRuns: 12_000 }).filter((source) => {
    try {
      string(source, { variables: { v: 1 } });
      results++;
      return false;
    } catch (error) {
      return !(error instanceof SiteError && error.problem.location === location);
    }
  });
  t.same(unlocated, []);
  t.ok(results > 300);
});
