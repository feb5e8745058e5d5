import t from 'tap';
import { editableCopy, treeOf } from '../../dist/jxpath/editable.js';
import { compileJXPath as path } from '../../dist/jxpath/index.js';
import { parseXml } from '../../dist/xml/parse.js';
import { serializeToString } from '../../dist/xml/serialize.js';
import { textOf } from '../../dist/xml/tree.js';
import { compileXPath } from '../../dist/xpath/index.js';

const xml = (text) => parseXml(text, { uri: 'file:///a.xml' });
const written = (node) => serializeToString(treeOf(node), { method: 'xml' }).replace(/^<\?xml.*?\?>/, '');

t.test('one value along a backward axis is the nearest', async (t) => {
  const nearest = path('a/c/preceding-sibling::b/@id');
  t.equal(nearest.get(xml('<a><b id="1"/><b id="2"/><b/><c/></a>')), '2');
});

t.test('objects, maps, arrays and getters read as elements', async (t) => {
  const shop = {
    name: 'Corner',
    open: false,
    items: [
      { name: 'tea', price: 3 },
      { name: 'jam', price: 4.5 },
    ],
    stock: new Map([['green tea', 7]]),
    doc: xml('<a><b id="1">x</b></a>'),
    getOwner: () => 'Ann',
  };
  shop.self = shop;
  const cases = {
    name: 'Corner',
    '@name': 'Corner',
    owner: 'Ann',
    items: shop.items,
    'items[2]/name': 'jam',
    'items[last()]/../name': 'Corner',
    "items[@name='tea']/price": 3,
    'items[price > 4]/name': 'jam',
    'sum(items/price)': 7.5,
    'count(//price)': 2,
    "stock[@name='green tea']": 7,
    'not(open)': true,
    'doc/a/b[@id=1]': 'x',
    'toUpperCase(name)': 'CORNER',
    'concat($list[2], count($list))': 'q2',
    'no/such/thing': undefined,
    constructor: undefined,
    'items/__proto__': undefined,
    getOwner: undefined,
  };
  const variables = (name) => ({ list: ['p', 'q'] })[name];
  for (const [source, value] of Object.entries(cases)) t.strictSame(path(source).get(shop, variables), value, source);
});

t.test('over XML, editable or not, it selects what XPath selects', async (t) => {
  const tree = xml('<r xml:lang="en"><a n="1">A<b>B</b><b n="2">C</b></a><!--c--><a>D<b>E</b></a></r>');
  const axes = ['ancestor', 'descendant-or-self', 'following', 'preceding', 'following-sibling', 'preceding-sibling'];
  const sources = ['//b[1]', '//@n', '//b/..', '//b | //a', '(//b)[last()]', '//comment()', '//a[b = "E"]/text()'];
  for (const source of [...sources, ...axes.flatMap((axis) => [`//b/${axis}::*`, `//b/${axis}::node()[1]`])]) {
    const expected = compileXPath(source).nodes(tree).map(textOf);
    for (const document of [tree, editableCopy(tree)]) {
      const found = path(source).iterate(document);
      t.strictSame(
        found.map(({ value }) => value),
        expected,
        source,
      );
    }
  }
  t.equal(path('boolean(//b[lang("en")])').get(tree), true);
});

t.test('setting creates the objects and items that are missing', async (t) => {
  const data = { tags: ['a', 'b', 'c'], keys: new Map() };
  path('address/city').set(data, 'Ghent');
  path('rows[2]/n').set(data, 5);
  path("keys[@name='a b']").set(data, 1);
  path("tags[. != 'b']").remove(data);
  t.strictSame(data, { tags: ['b'], keys: new Map([['a b', 1]]), address: { city: 'Ghent' }, rows: [{}, { n: 5 }] });
  t.throws(() => path('__proto__/polluted').set(data, 1), /cannot be set/);
});

t.test('changing XML keeps everything else', async (t) => {
  const document = editableCopy(xml('<r><!--keep--><t>old<!--too--></t><i>1</i><z/></r>'));
  path('r/t').set(document, 'a < b');
  path('r/i[2]').set(document, 2);
  path("r/m[@k='x']/@v").set(document, 'y');
  path('r/z').remove(document);
  t.equal(written(document), '<r><!--keep--><t>a &lt; b<!--too--></t><i>1</i><i>2</i><m k="x" v="y"/></r>');
  t.throws(() => path('r').set(xml('<r/>'), 'x'), /read-only/);
});
