import fc from 'fast-check';
import t from 'tap';
import { buildTree } from '../../dist/xml/builder.js';
import { nameOf } from '../../dist/xml/name.js';
import { parseXml } from '../../dist/xml/parse.js';
import { serialize, serializeToString } from '../../dist/xml/serialize.js';
import { settingsOf } from '../../dist/xml/write/settings.js';
import { XmlWriter } from '../../dist/xml/write/xml-writer.js';
import { RAW_END, RAW_START } from '../../dist/xml/tree.js';
import { outline, refusalOf } from './site.js';

const parse = (source) => parseXml(source, { uri: '' });
const write = (source, output) =>
  serializeToString(typeof source === 'string' ? parse(source) : buildTree('', source), output);
const xml = (source, output) => write(source, { 'omit-xml-declaration': 'yes', ...output });
const html = (source, output) => write(source, { method: 'html', indent: 'no', ...output });
const encoded = (source, output) => Buffer.from(serialize(parse(source), output)).toString('latin1');
const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';

t.test('XML has a declaration, the configured doctype and chosen elements as CDATA', async (t) => {
  const output = {
    encoding: 'ascii',
    standalone: 'yes',
    'doctype-public': 'P',
    'doctype-system': 'a.dtd',
    'cdata-section-elements': 'b {u}c',
  };
  t.equal(
    write('<a><b>]]&gt;é.</b><c xmlns="u">&lt;</c><c>&lt;</c></a>', output),
    '<?xml version="1.0" encoding="US-ASCII" standalone="yes"?><!DOCTYPE a PUBLIC "P" "a.dtd">\n' +
      '<a><b><![CDATA[]]]]><![CDATA[>]]>&#233;<![CDATA[.]]></b><c xmlns="u"><![CDATA[<]]></c><c>&lt;</c></a>',
  );
});

t.test("a source's doctype wins over the configured one, except in today's HTML", async (t) => {
  const source = '<!DOCTYPE html SYSTEM "own.dtd"><html/>';
  t.equal(xml(source, { 'doctype-system': 'a.dtd' }), '<!DOCTYPE html SYSTEM "own.dtd">\n<html/>');
  t.equal(xml('<!DOCTYPE a [<!ENTITY e "">]><a/>'), '<!DOCTYPE a>\n<a/>');
  t.equal(html(source, { 'doctype-public': 'P' }), '<!DOCTYPE html PUBLIC "P" "own.dtd">\n<html></html>');
  t.equal(write(source, { method: 'html', 'html-version': '5' }), '<!DOCTYPE html>\n<html></html>');
});

t.test('bytes are in the encoding asked for, with references for what it lacks', async (t) => {
  t.match(encoded('<a b="Ж">é€😀</a>', { encoding: 'Cp1252' }), '"windows-1252"?><a b="&#1046;">\xe9\x80&#128512;</a>');
  t.equal(encoded('<a>é</a>', { method: 'text', encoding: 'UTF-16' }), '\xfe\xff\x00\xe9');
  t.equal(
    encoded('<p>é<script>"é"</script><style>"é"</style></p>', { method: 'html', encoding: 'ASCII', indent: 'no' }),
    '<p>&#233;<script>"\\u00e9"</script><style>"\\e9 "</style></p>',
  );
  t.match(
    refusalOf(() => xml('<é/>', { encoding: 'ASCII' })),
    /"é", which US-ASCII cannot write/,
  );
});

t.test('HTML has void elements, bare booleans, escaped URIs and the true charset', async (t) => {
  t.equal(
    html(`<html><head><meta http-equiv="content-type" content="wrong"/></head><BR/><div/>&#160;&#151;<input
      checked="checked"/><a href='é "?a&amp;b' title="é"/><svg xmlns="s"><g/></svg></html>`),
    '<html><head><meta http-equiv="Content-Type" content="text/html; charset=UTF-8"></head><BR><div></div>&nbsp;&#151;' +
      '<input checked><a href="%C3%A9 %22?a&amp;b" title="é"></a><svg xmlns="s"><g/></svg></html>',
  );
});

t.test('the padding of a script that has a src is written as Apache Cocoon writes it', async (t) => {
  t.equal(html(`<script ${XHTML} src="a">&#160;</script>`), `<script ${XHTML} src="a">&nbsp;</script>`);
  const padded = '<script src="a">&#160;</script>';
  t.equal(encoded(padded, { method: 'html', encoding: 'ASCII', indent: 'no' }), padded);
});

t.test("today's HTML has its own charset element and void elements, also from XHTML", async (t) => {
  t.equal(
    html(`<html ${XHTML}><head/><wbr/><script>1 &lt; 2</script></html>`, { 'html-version': '5' }),
    '<!DOCTYPE html>\n<html><head><meta charset="UTF-8"></head><wbr><script>1 < 2</script></html>',
  );
});

t.test('XHTML can also be read as HTML', async (t) => {
  t.equal(
    xml('<p><br/><script/><g xmlns="s"/></p>', { method: 'xhtml' }),
    '<p><br /><script></script><g xmlns="s" /></p>',
  );
  t.match(xml('<br/>', { 'doctype-public': '-//W3C//DTD XHTML 1.0 Strict//EN', 'doctype-system': 's' }), '<br />');
});

t.test('indentation changes neither mixed content nor what a browser shows', async (t) => {
  const page = '<html><body><p><b>un</b><script/><i>cut</i></p><pre><div/></pre></body></html>';
  t.equal(
    html(page, { indent: undefined }),
    '<html>\n<body>\n<p><b>un</b><script></script><i>cut</i></p>\n<pre><div></div></pre>\n</body>\n</html>\n',
  );
  t.equal(
    xml(page, { indent: 'yes' }),
    '<html>\n  <body>\n    <p><b>un</b><script/><i>cut</i></p>\n    <pre><div/></pre>\n  </body>\n</html>\n',
  );
  t.equal(
    xml('<a><b>x<c><d/></c></b><b xml:space="preserve"><c/></b></a>', { indent: 'yes' }),
    '<a>\n  <b>x<c><d/></c></b>\n  <b xml:space="preserve"><c/></b>\n</a>\n',
  );
});

t.test('text cannot break out of a script, style, comment or instruction', async (t) => {
  const inside = (name, text) => html((out) => out.element(name, {}, text));
  t.equal(inside('script', '"</SCRIPT>"'), '<script>"<\\/SCRIPT>"</script>');
  t.equal(inside('script', '"<!--<script>"'), '<script>"<!--\\u003cscript>"</script>');
  t.equal(inside('script', '<!-- "<script>" //-->'), '<script><!-- "<script>" //--></script>');
  t.equal(inside('style', '"</style>"'), '<style>"<\\/style>"</style>');
  const leaves = (out) => {
    out.comment('>a--->b-');
    out.instruction('pi', 'a?>b');
  };
  t.equal(xml(leaves), '<!-->a- - ->b- --><?pi a? >b?>');
  t.equal(html(leaves), '<!-- >a- - ->b- --><?pi a?&gt;b>');
  t.equal(
    xml((out) => out.element('a', { b: '\0' }, '\x01\ud800')),
    '<a b="\ufffd">\ufffd\ufffd</a>',
  );
});

t.test('text between the two escaping instructions is written as it is', async (t) => {
  const source = `<p><?${RAW_START}?>&lt;b><?${RAW_END}?>&lt;<!--c--></p>`;
  t.equal(xml(source), '<p><b>&lt;<!--c--></p>');
  t.equal(html(source), '<p><b>&lt;<!--c--></p>');
  t.equal(write(source, { method: 'text' }), '<b><');
});

t.test('a bad output value is refused with the values allowed', async (t) => {
  const refusal = (output) => refusalOf(() => write('<a/>', output));
  t.match(refusal({ method: 'pdf' }), /method cannot be "pdf"; the values allowed are xml, xhtml, html, text/);
  t.match(refusal({ indent: 'maybe' }), /indent cannot be "maybe"; the values allowed are yes, no/);
  t.match(refusal({ encoding: 'klingon' }), /encoding cannot be "klingon"; the values allowed include UTF-8/);
});

t.test('the streaming writer declares the namespaces that names need', async (t) => {
  const chunks = [];
  const writer = new XmlWriter(settingsOf({ 'omit-xml-declaration': 'yes' }), (chunk) => chunks.push(chunk));
  writer.startElement(nameOf('p:a', 'u'), new Map([['', 'd']]));
  writer.attribute(nameOf('p:b', 'v'), '1');
  writer.startElement(nameOf('c'));
  writer.text('é日😀'.repeat(20_000));
  writer.endElement();
  writer.endElement();
  writer.end();
  t.ok(chunks.length > 1);
  t.equal(
    Buffer.concat(chunks).toString().replace('é日😀'.repeat(20_000), '…'),
    '<p:a xmlns="d" xmlns:p="u" xmlns:ns0="v" ns0:b="1"><c xmlns="">…</c></p:a>',
  );
});

t.test('serializing and parsing again gives the same tree', async (t) => {
  const text = fc.string({ unit: fc.constantFrom(...'a <>&"\'\t\r\n\x85\xa0é€Ж日😀\u2028\ufffd\\~', ']]>', ']') });
  const name = fc
    .constantFrom(['a'], ['b'], ['a', 'u'], ['p:a', 'u'], ['p:b', 'v'], ['q:a', 'v'])
    .map((n) => nameOf(...n));
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(name, fc.array(fc.tuple(name, text), { maxLength: 3 }), fc.array(tie('child'), { maxLength: 4 }))
      .map(([tag, attributes, children]) => (out) => {
        out.startElement(tag);
        for (const attribute of attributes) out.attribute(...attribute);
        for (const child of children) child(out);
        out.endElement();
      }),
    child: fc.oneof(
      { maxDepth: 4 },
      text.map((value) => (out) => out.text(value)),
      fc.constant((out) => out.comment(' <&- ')),
      fc.constant((out) => out.instruction('pi', '<&?')),
      tie('element'),
    ),
  }));
  const output = fc.record({
    method: fc.constantFrom('xml', 'xhtml'),
    version: fc.constantFrom('1.0', '1.1'),
    encoding: fc.constantFrom('UTF-8', 'UTF-16', 'UTF-16LE', 'ASCII', 'latin1', 'Cp1251', 'Shift_JIS', 'GB18030'),
    'cdata-section-elements': fc.constantFrom('', 'a {v}b'),
  });
  const survives = (build, settings) => {
    const tree = buildTree('', build);
    return JSON.stringify(outline(parse(serialize(tree, settings)))) === JSON.stringify(outline(tree));
  };
  t.doesNotThrow(() => fc.assert(fc.property(element, output, survives), { seed: 1, numRuns: 1000 }));
});
