import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import t from 'tap';
import peer from 'xpath';
import { parseXml } from '../../dist/xml/parse.js';
import { compileXPath } from '../../dist/xpath/index.js';
import { nextNode } from '../../dist/xpath/axes.js';

// The peer is the `xpath` package over xmldom. Where it departs from the specification, the grammar below steers clear
// and xpath.test.js has the right values.
const xml = `<a i="1" xmlns:p="urn:p"><b i="2" j="x">3<a i="2"><c>4</c><b/>x y</a><!--5--></b><c j="3"> 2 </c><?b 7?>\
<p:b i="4"><b i="1"><c/><c i="5">-1.5</c></b>x</p:b><b>3</b></a>`;
const ours = parseXml(xml, { uri: 'file:///a.xml' });
const theirs = new DOMParser().parseFromString(xml, 'text/xml');
const namespaces = new Map([['p', 'urn:p']]);

const ourNodes = [];
for (let node = ours; node; node = nextNode(node)) ourNodes.push(node);
const theirNodes = (function all(node) {
  return [node, ...Array.from(node.childNodes ?? []).flatMap(all)];
})(theirs);

const of = fc.constantFrom;
const text = (parts, ...holes) =>
  fc.tuple(...holes).map((values) => parts.reduce((all, part, index) => all + values[index - 1] + part));

const { any } = fc.letrec((tie) => {
  const [nodes, elements, any, number, string, boolean] = 'nodes elements any number string boolean'
    .split(' ')
    .map(tie);
  const choice = (...options) => fc.oneof({ maxDepth: 4, depthIdentifier: 'expression' }, ...options);
  const axis = of(
    ...['', '', '', 'self::', 'parent::', 'ancestor::', 'ancestor-or-self::', 'descendant::', 'descendant-or-self::'],
    ...['following-sibling::', 'preceding-sibling::'],
  );
  const predicate = choice(of('', '', '[1]', '[2]', '[last()]'), text`[${boolean}]`, text`[${nodes}]`);
  const step = text`${axis}${of('a', 'b', 'c', 'p:b', 'p:*', 'b', 'c')}${predicate}${predicate}`;
  const leaf = of('@i', '@j', 'text()', 'node()', 'comment()', 'processing-instruction()', 'parent::node()', '*');
  return {
    elements: choice(
      of('//b', '//c', '//*', '/a', '*', './/*'),
      step,
      text`${elements}${of('/', '/', '//')}${step}`,
      text`(${elements})${predicate}`,
      text`(${elements} | ${elements})`,
    ),
    nodes: choice(of('.', '@i', 'node()'), elements, text`${elements}${of('/', '//')}${leaf}${predicate}`),
    number: choice(
      of('0', '1', '2', '2.5', 'position()', 'last()'),
      text`count(${nodes})`,
      text`sum(${elements}/@i)`,
      text`string-length(${string})`,
      text`${of('floor', 'ceiling', 'round', '-')}(${number})`,
      text`(${number} ${of('+', '-', '*', 'div', 'mod')} ${number})`,
    ),
    string: choice(
      of("'x'", "'3'", "' x  y'", "'b'"),
      text`${of('string', 'normalize-space')}(${nodes})`,
      text`${of('name', 'local-name', 'namespace-uri')}(${elements})`,
      text`${of('concat', 'substring-before', 'substring-after')}(${string}, ${string})`,
      text`substring(${string}, ${of('0', '1.5', '2')}, ${of('1', '2.6', '9')})`,
      text`translate(${string}, 'x3b', 'YZ')`,
    ),
    boolean: choice(
      of('true()', 'false()', 'position() > 1', 'position() = 2'),
      text`${of('not', 'boolean')}(${any})`,
      text`(${any} ${of('and', 'or')} ${any})`,
      text`(${any} ${of('=', '!=')} ${fc.oneof(nodes, string, boolean)})`,
      text`(${fc.oneof(number, text`${elements}/@i`)} ${of('=', '<', '<=', '>', '>=')} ${number})`,
      text`${of('contains', 'starts-with')}(${string}, ${string})`,
    ),
    any: fc.oneof(nodes, nodes, number, string, boolean),
  };
});

function ourValue(source, context) {
  const value = compileXPath(source, { namespaces }).evaluate(ourNodes[context]);
  if (!Array.isArray(value)) return value;
  return value.map((node) =>
    node.kind === 'attribute' ? `${ourNodes.indexOf(node.parent)}@${node.name.local}` : ourNodes.indexOf(node),
  );
}

function theirValue(source, context) {
  const value = peer.useNamespaces(Object.fromEntries(namespaces))(source, theirNodes[context]);
  if (!Array.isArray(value)) return value;
  return value.map((node) =>
    node.ownerElement ? `${theirNodes.indexOf(node.ownerElement)}@${node.name}` : theirNodes.indexOf(node),
  );
}

t.test('random expressions give what an independent engine gives', async (t) => {
  const samples = fc.sample(fc.tuple(any, fc.nat(ourNodes.length - 1)), { seed: 4, numRuns: 2500 });
  const show = (value) => `${typeof value} ${value}`;
  const results = samples.map(([source, context]) => ({
    source,
    context,
    ours: show(ourValue(source, context)),
    theirs: show(theirValue(source, context)),
  }));
  const differences = results.filter(({ ours, theirs }) => ours !== theirs);
  t.same(differences.sort((a, b) => a.source.length - b.source.length).slice(0, 5), []);
  t.ok(new Set(results.map(({ ours }) => ours)).size > 150, 'the results are varied');
});
