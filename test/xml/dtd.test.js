import t from 'tap';
import { descendantElements, locationOf, textOf } from '../../dist/xml/tree.js';
import { ROOT, siteOf } from './site.js';

const doc = (subset, content = '<a/>', ids = '') => `<!DOCTYPE a ${ids} [${subset}]>\n${content}`;
const REMOTE = 'SYSTEM "http://a.example/a.dtd"';

/** Entities `e1` to `e<levels>`, each holding the one before ten times. */
function tenfold(first, levels, declare = '', refer = '&') {
  const level = (_, n) => `<!ENTITY ${declare} e${n + 1} "${`${refer}e${n};`.repeat(10)}">`;
  return `<!ENTITY ${declare} e0 "${first}">${Array.from({ length: levels }, level).join('')}`;
}

t.test('entities hold text, markup and other entities, and the first declaration wins', async (t) => {
  const subset = `<!ENTITY n "A&#10;B"><!ENTITY n "second"><!ENTITY less "&#38;#60;">
    <!-- it's <!ENTITY n "hidden"> --><?pi "?><!ENTITY sig "<p:s by='&n;'>&less;&amp;</p:s>!">`;
  t.equal(
    siteOf().read(doc(subset, '<a xmlns:p="u" t="&n;&less;">&n;&sig;.</a>')),
    '<a xmlns:p="u" t="A B&lt;">A\nB<p:s by="A B">&lt;&amp;</p:s>!.</a>',
  );
});

t.test(
  'an external entity has its own encoding and place, and resolves against the file that declares it',
  async (t) => {
    const site = siteOf({
      'dtd/a.dtd': '<!ENTITY one SYSTEM "one.xml"><!ENTITY unused SYSTEM "absent.xml"><!ENTITY m "<m/>">',
      'dtd/one.xml': Buffer.from('<?xml encoding="ISO-8859-1"?><b>été</b>\r\n <c>&m;</c>', 'latin1'),
    });
    const document = site.parse('<!DOCTYPE a SYSTEM "dtd/a.dtd">\n<a>&one;<d/></a>');
    t.equal(textOf(document), 'été\n ');
    t.strictSame(
      [...descendantElements(document)]
        .map(locationOf)
        .map((at) => `${at.uri.slice(ROOT.length)}:${at.line}:${at.column}`),
      ['doc.xml:2:1', 'dtd/one.xml:1:30', 'dtd/one.xml:2:2', 'dtd/one.xml:2:5', 'doc.xml:2:9'],
    );
  },
);

t.test('attribute lists give defaults, namespaces, tokens and IDs', async (t) => {
  const site = siteOf({
    'a.dtd': `<!ATTLIST a xmlns CDATA #FIXED "u" v CDATA "outer" w CDATA #REQUIRED>
      <!ATTLIST b id ID #IMPLIED k (x|y) 'x' t NMTOKENS #IMPLIED n NOTATION (png) #IMPLIED c CDATA "&e;>">`,
  });
  const content = '<a><b id=" i " t=" 1  2 " c=" 1  2 "/><b k="y"/></a>';
  const source = doc('<!ATTLIST a v CDATA "inner"><!ENTITY e "E">', content, 'SYSTEM "a.dtd"');
  t.equal(site.read(source), '<a xmlns="u" v="inner"><b id="i" t="1 2" c=" 1  2 " k="x"/><b k="y" c="E&gt;"/></a>');
  t.equal(site.parse(source).info.ids.get('i').index, 0);
});

t.test('the doctype and the absolute URIs of unparsed entities are kept', async (t) => {
  const subset = '<!NOTATION png SYSTEM "png"><!ENTITY map SYSTEM "img/map.png" NDATA png>';
  const { info } = siteOf().parse(doc(subset, '<a/>', 'PUBLIC "-//A//\n DTD" \'a.dtd\''));
  t.strictSame(info.doctype, { name: 'a', publicId: '-//A// DTD', systemId: 'a.dtd' });
  t.strictSame([...info.unparsedEntities], [['map', `${ROOT}img/map.png`]]);
});

const MODULAR = {
  'a.dtd': `<!ENTITY % verse "IGNORE"><!ENTITY % n.a "a"><!ENTITY % common 'lang CDATA "en"'>
    <!ENTITY % module SYSTEM "mod/verse.mod">
    <![ %verse; [ <![IGNORE[ <![INCLUDE[ junk ]]> ]]> %module; ]]>
    <!ATTLIST %n.a; %common; rate CDATA "5%common;">`,
  'mod/verse.mod': '<!ENTITY % more SYSTEM "more.ent"><!ENTITY % all "%more;"><!ATTLIST %n.a;%all;>',
  'mod/more.ent': '<?xml encoding="UTF-8"?>metre CDATA "iambic"',
  'on.ent': '<!ENTITY % verse "INCLUDE">',
  '1.ent': '<!ENTITY e "one">',
  '2.ent': '<!ENTITY e "two">',
};
const PROSE = '<a lang="en" rate="5%common;"/>';
const VERSE = '<a metre="iambic" lang="en" rate="5%common;"/>';

t.test("a document's parameter entities switch the modules of a DTD that others share", async (t) => {
  const site = siteOf(MODULAR);
  const read = (subset) => site.read(doc(subset, '<a/>', 'SYSTEM "a.dtd"'));
  t.equal(read(''), PROSE);
  t.equal(read('<!ENTITY % verse "INCLUDE">'), VERSE);
  t.equal(read('<!ENTITY % on SYSTEM "on.ent">%on;'), VERSE);
  t.equal(read('<!ENTITY % verse "INCLUDE"><!ENTITY echo "%verse;">'), VERSE);
  t.equal(read(''), PROSE);
});

t.test('a DTD is read once for documents whose own declarations cannot change it', async (t) => {
  const site = siteOf(MODULAR);
  const subsets = [
    '<!ENTITY e "own"><!ENTITY figure SYSTEM "1.jpg" NDATA jpeg>',
    '<!ENTITY % list SYSTEM "1.ent">%list;',
    '<!ENTITY % list SYSTEM "2.ent">%list;',
    '<!ENTITY % list SYSTEM "2.ent">%list;<!ENTITY other "">',
  ];
  const texts = subsets.map((subset) => textOf(site.parse(doc(subset, '<a>&e;</a>', 'SYSTEM "a.dtd"'))));
  t.strictSame(texts, ['own', 'one', 'two', 'two']);
  t.strictSame(site.reads, ['a.dtd', '1.ent', '2.ent']);
});

t.test('well-known characters resolve where a DTD or entity set is remote, or missing and public', async (t) => {
  const content = '<a b="&eacute;">&mdash;&agr;&OHgr;&ohacgr;</a>';
  const sources = [
    doc('', content, REMOTE),
    doc('', content, 'PUBLIC "-//A//DTD" "absent.dtd"'),
    doc('<!ENTITY % lat1 PUBLIC "ISO" "absent.ent">%lat1;<!ATTLIST a %unknown; x %type; "">', content),
  ];
  for (const source of sources) t.equal(siteOf().read(source), '<a b="é">—αΩώ</a>');
});

t.test('an undeclared entity is left out with one warning where the DTD reaches outside the document', async (t) => {
  for (const ids of [REMOTE, 'SYSTEM "a.dtd"']) {
    const site = siteOf({ 'a.dtd': '' });
    t.equal(site.read(doc('', '<a>x&product;y&product;</a>', ids)), '<a>xy</a>');
    t.match(site.warnings, {
      length: 1,
      0: { message: /&product; is not declared/, location: { line: 2, column: 5 } },
    });
  }
});

t.test('faults in a DTD or an entity name their file and line', async (t) => {
  const { refusal } = siteOf({ 'bad.dtd': '\n\n<!ATTLIST a b>', 'open.xml': '\n<b>', 'self.ent': '%s;' });
  const cases = [
    [doc('', '<a/>', 'SYSTEM "absent.dtd"'), /^doc.xml:1:1 the DTD file "absent.dtd" does not exist/],
    [doc('', '<a/>', 'SYSTEM "bad.dtd"'), /^bad.dtd:3:1 this <!ATTLIST> declaration is malformed/],
    [doc('\n <!entity e "">'), /^doc.xml:2:2 the DTD has "<!entity e "">" where/],
    [doc('<![INCLUDE['), /never closed/],
    ['<!DOCTYPE a PUBLIC "only"><a/>', /<!DOCTYPE> declaration is malformed/],
    [doc('<!ENTITY e SYSTEM "absent.xml">', '<a>&e;</a>'), /^doc.xml:2:4 the file "absent.xml" .* does not exist/],
    [doc('<!ENTITY e PUBLIC "E" "">', '<a>&e;</a>'), /no catalog says where "E" is/],
    [doc(`<!ENTITY e ${REMOTE}>`, '<a>&e;</a>'), /--allow http:\/\/a.example\)/],
    [doc('<!ENTITY e SYSTEM "open.xml">', '<a>&e;</b></a>'), /^open.xml:2:1 <b>, opened on line 2, is never closed/],
    [doc('<!ENTITY e "</a>">', '<a>&e;'), /^doc.xml:2:4 <\/a> closes an element that is not open/],
    [doc('<!ENTITY e "<b/>">', '<a c="&e;"/>'), /cannot stand in an attribute value/],
    [doc('<!ENTITY e SYSTEM "e.png" NDATA png>', '<a>&e;</a>'), /NDATA/],
    [doc('<!ENTITY title "">', '<a>&titel;</a>'), /^doc.xml:2:4 the entity &titel; is not declared/],
    [doc('<!ENTITY e "&f;"><!ENTITY f "&e;">', '<a>&e;</a>'), /holds itself: &e; holds &f; holds &e;/],
    [doc('<!ENTITY e "<b>&e;</b>">', '<a>&e;</a>'), /holds itself/],
    [doc('<!ENTITY % s SYSTEM "self.ent">%s;'), /holds itself/],
  ];
  for (const [source, expected] of cases) t.match(refusal(source), expected, source);
});

t.test('a missing DTD is reported at each document that names it, though the failure is remembered', async (t) => {
  const site = siteOf();
  t.match(site.refusal('<!DOCTYPE a SYSTEM "absent.dtd"><a/>'), /^doc.xml:1:1 /);
  t.match(site.refusal('\n<!DOCTYPE a SYSTEM "absent.dtd"><a/>'), /^doc.xml:2:1 /);
  t.strictSame(site.reads, ['absent.dtd']);
});

t.test('entities that would swell past the limit are refused, by whatever route', async (t) => {
  const { refusal } = siteOf({ 'x.xml': 'x'.repeat(1000) }, { 'entity-expansion': 100_000 });
  const sources = [
    doc(tenfold('text', 20), '<a>&e20;</a>'),
    doc(tenfold('text', 20), '<a b="&e20;"/>'),
    doc(`${tenfold('text', 20)}<!ATTLIST a b CDATA "&e20;">`),
    doc(`${tenfold('text', 4)}<!ATTLIST b c CDATA "&e4;">`, '<a><b/><b/><b/></a>'),
    doc(tenfold('<b/>', 20), '<a>&e20;</a>'),
    doc(tenfold('text', 4), '<a>&e4;&e4;&e4;</a>'),
    doc(tenfold('text', 20, '%', '%')),
    doc(`${tenfold('', 20, '%', '&#37;')}%e20;`),
    doc(`<!ENTITY x SYSTEM "x.xml">${tenfold('&x;', 3)}`, '<a>&e3;</a>'),
  ];
  for (const source of sources) t.match(refusal(source), /entity-expansion limit/);
  t.equal(refusal(doc(tenfold('', 20), '<a>&e20;</a>')), 'accepted');
  const chain = Array.from({ length: 5000 }, (_, n) => `<!ENTITY e${n} "&e${n + 1};">`).join('');
  t.match(refusal(doc(chain, '<a>&e0;</a>')), /include-depth limit/);
});

t.test('long chapters and many characters do not count as swelling', async (t) => {
  const site = siteOf({ 'x.xml': 'x'.repeat(5000) }, { 'entity-expansion': 1000 });
  const source = doc('<!ENTITY x SYSTEM "x.xml"><!ENTITY e "é">', `<a>&x;${'&e;'.repeat(5000)}</a>`);
  t.equal(textOf(site.parse(source)).length, 10_000);
});
