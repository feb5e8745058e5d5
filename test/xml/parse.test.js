import fc from 'fast-check';
import t from 'tap';
import { SiteError } from '../../dist/diagnostic/site-error.js';
import { TreeBuilder } from '../../dist/xml/builder.js';
import { decodeText } from '../../dist/xml/encoding.js';
import { nameOf } from '../../dist/xml/name.js';
import { XmlStreamParser } from '../../dist/xml/parse-stream.js';
import { settingsOf } from '../../dist/xml/write/settings.js';
import { XmlWriter } from '../../dist/xml/write/xml-writer.js';
import { descendantElements, textOf } from '../../dist/xml/tree.js';
import { outline, refusalOf, ROOT, siteOf } from './site.js';

const { parse, read, refusal, options } = siteOf();
const bytes = (text) => Buffer.from(text, 'latin1');

t.test('elements keep the line and column where their start tag begins', async (t) => {
  const document = parse('<a\n>é😀<b\r\n x="1"/>&amp;\r\n  <!-- c --><c/>\n\ntext <d/></a>');
  const places = [...descendantElements(document)].map(({ line, column }) => `${line}:${column}`);
  t.strictSame(places, ['1:1', '2:4', '4:13', '6:6']);
});

t.test('names get the namespaces in scope, and xmlns="" ends the default one', async (t) => {
  const document = parse('<a xmlns="u" xmlns:p="v" x="1" p:x="2"><p:b xmlns=""><c/></p:b><d xml:lang="en"/></a>');
  const [a, b, c, d] = descendantElements(document);
  const uris = [a, ...a.attributes, b, c, d, ...d.attributes].map(({ name }) => name.uri);
  t.strictSame(uris, ['u', '', 'v', 'v', '', 'u', 'http://www.w3.org/XML/1998/namespace']);
  t.strictSame([...b.namespaces], [['p', 'v']]);
});

t.test('line ends, CDATA and white space in attributes are normalized', async (t) => {
  t.equal(read('<a b="1\r\n2\t3&#10;">x\r\ny\r<![CDATA[<]]]]>z</a>'), '<a b="1 2 3&#10;">x\ny\n&lt;]]z</a>');
});

t.test('a malformed document is refused with its place, its cause and a hint', async (t) => {
  const cases = [
    ['<a>\n<b>\n</a>', /^doc.xml:3:1 <b>, opened on line 2, is not closed before <\/a> \(add <\/b>/],
    ['<a>\n <b>\n\n', /^doc.xml:2:2 <b>, opened on line 2, is never closed/],
    ['<a><b></B></a>', /capital and small letters differ/],
    ['<a>\n</b></a>', /^doc.xml:2:1 <\/b> closes an element that is not open \(the open element is <a>, from line 1/],
    ['<ab></abc>', /<\/abc> closes an element that is not open/],
    ['<a>R & D\n\n;</a>', /^doc.xml:1:6 this "&" .*write &amp;/],
    ['<a href="?x=1&y=2"/>\n', /^doc.xml:1:14 this "&"/],
    ['<a>\n x&nbsp;</a>', /^doc.xml:2:3 the entity &nbsp; is not declared \(write &#160; instead/],
    ['<a>1 < 2</a>', /^doc.xml:1:7 this "<" does not start a tag/],
    ['<a b="1>\n<c/></a>', /^doc.xml:2:1 an attribute value holds "<"/],
    ['<a b=1/>', /not in quotes/],
    ['<a checked>', /has no value/],
    ['<a b="1" b="2"/>', /^doc.xml:1:1 the attribute b is given twice/],
    ['<a xmlns:p="u" xmlns:q="u" p:b="1" q:b="2"/>', /the attribute q:b is given twice/],
    ['<a xmlns="u" xmlns="u"/>', /the attribute xmlns is given twice/],
    ['<a>\n<x:b/></a>', /^doc.xml:2:1 the prefix "x" of x:b is not declared \(add xmlns:x=/],
    ['<a:b:c xmlns:a="u"/>', /not a valid name/],
    ['<a xmlns:xml="u"/>', /that XML reserves/],
    ['<a/><b/>', /second root element/],
    ['<a/>text', /text outside the root/],
    ['', /no root element/],
    ['\n<?xml version="1.0"?><a/>', /^doc.xml:2:.* must be the very first thing/],
    ['<a>\n<!-- open\n</a>\n', /^doc.xml:2:1 this comment is never closed/],
    ['<a>\n<![CDATA[ x ]]', /^doc.xml:2:1 this CDATA section is never closed/],
    ['<a><!-- -- --></a>', /a comment holds "--"/],
    ['<a>&#1;</a>', /does not name a character/],
    ['<a>x\u0001</a>', /^doc.xml:1:5 .*control character/],
    ['<a>x]]></a>', /text holds "]]>"/],
  ];
  for (const [source, expected] of cases) t.match(refusal(source), expected, JSON.stringify(source));
});

t.test('elements nest up to the limit and no deeper', async (t) => {
  const site = siteOf({}, { nesting: 3 });
  t.equal(site.refusal('<a><a><a/></a></a>'), 'accepted');
  t.match(site.refusal('<a><a><a><a/></a></a></a>'), /^doc.xml:1:10 .*nesting limit is 3/);
});

t.test('a document is read in the encoding that it declares, under any usual name', async (t) => {
  const cases = [
    ['iso-8859-1', '\xe9\x93', 'é\x93'],
    ['ISO8859_1', '\xe9', 'é'],
    ['Cp1252', '\x80\x93', '€“'],
    ['ISO_8859-2', '\xa3', 'Ł'],
    ['ISO8859_15', '\xa4', '€'],
    ['MacRoman', '\x8e', 'é'],
    ['Cp437', '\x82', 'é'],
    ['KOI8_R', '\xf0', 'П'],
    ['SJIS', '\x93\xfa', '日'],
    ['EUC_JP', '\xc6\xfc', '日'],
    ['ISO-2022-JP', '\x1b$BF|\x1b(B', '日'],
    ['GB2312', '\xc8\xd5', '日'],
    ['Big5', '\xa4\xe9', '日'],
    ['UTF8', '\xc3\xa9\xef\xbf\xbd', 'é\ufffd'],
    ['ASCII', 'e', 'e'],
  ];
  for (const [name, content, expected] of cases) {
    t.equal(textOf(parse(bytes(`<?xml version="1.0" encoding='${name}'?><a>${content}</a>`))), expected, name);
  }
});

t.test('UTF-8 and UTF-16 are known with and without a byte order mark', async (t) => {
  for (const source of ['<a>é😀</a>', '\ufeff<a>é😀</a>']) {
    const little = Buffer.from(source, 'utf16le');
    for (const input of [Buffer.from(source), little, Buffer.from(little).swap16()])
      t.equal(textOf(parse(input)), 'é😀');
  }
});

t.test('bytes that the encoding lacks are an error naming the line', async (t) => {
  const declared = (name, content) => refusal(bytes(`<?xml version="1.0" encoding="${name}"?>\r\n<a>${content}</a>`));
  t.match(refusal(bytes('<a>\xef\xbf\xbd\n\ncaf\xe9</a>')), /^doc.xml:3:4 .* not valid in the encoding UTF-8/);
  t.match(declared('US-ASCII', '\xe9'), /^doc.xml:2:4 .*US-ASCII/);
  t.match(declared('windows-1252', '\x81'), /^doc.xml:2:4 .*windows-1252/);
  t.match(refusal(Buffer.from('<a>\n\ud800</a>', 'utf16le')), /^doc.xml:2:1 .*UTF-16LE/);
  t.match(declared('UTF-16', ''), /declares the encoding UTF-16, but is not saved in it/);
  for (const name of ['klingon', 'base64', 'constructor']) t.match(declared(name, ''), /is not an encoding/);
});

t.test('other text is decoded by its byte order mark, else as told, else as UTF-8', async (t) => {
  const uri = `${ROOT}a.csv`;
  t.equal(decodeText(Buffer.from('\ufeffé', 'utf16le'), { uri, encoding: 'Cp1252' }), 'é');
  t.equal(decodeText(bytes('\x80'), { uri, encoding: 'Cp1252' }), '€');
  t.equal(decodeText(Buffer.from('\ufeffé\r\n'), { uri }), 'é\r\n');
  t.match(
    refusalOf(() => decodeText(bytes('a\n\xe9'), { uri })),
    /^a.csv:2:1 .*UTF-8/,
  );
});

const SAMPLE = `<?xml version="1.0"?><!--${'-x'.repeat(520)}-->\r
<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY % p "<!ENTITY m '<b>&t;</b>'>"> %p; <!ENTITY t "é&#38;#60;">
<!ENTITY f SYSTEM "f.xml"><!ATTLIST b c NMTOKEN " d " xmlns:p CDATA #FIXED "u">]>
<a x='&t;😀'>日本\r\n]] &m;&f;<![CDATA[<]]><?pi data?>&#x1F600;<long-name></long-name></a>`;
const FILES = { 'a.dtd': '<!ENTITY % on "INCLUDE"><![%on;[<!ATTLIST a id ID "i">]]>', 'f.xml': '<f/>' };

t.test('a stream gives the same tree wherever its chunks are cut', async (t) => {
  const site = siteOf(FILES);
  const expected = outline(site.parse(SAMPLE));
  for (const input of [Buffer.from(SAMPLE), Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')]) {
    for (const size of [1, 2, 3, 7, 5000]) {
      const count = Math.ceil(input.length / size);
      const chunks = Array.from({ length: count }, (_, index) => input.subarray(index * size, (index + 1) * size));
      const out = new TreeBuilder();
      const parser = new XmlStreamParser(out, site.options);
      for (const chunk of chunks) parser.write(chunk);
      parser.end();
      t.strictSame(outline(out.finish()), expected);
    }
  }
});

t.test(
  'markup that is read in strides gives the tree, places and errors that it gives character by character',
  async (t) => {
    const tags = [
      '<a>',
      '</a>',
      '<b c="d" e=\'f\'>',
      '</b>',
      '<p:q xmlns:p="u" p:r="/>" />',
      '<a c="1" c="2"/>',
      '<é/>',
    ];
    const texts = ['text', '\n', '\r\n', '\r', '\t', '&lt;', '&#65;', ']', ']]>', 'é😀', '\x85', '\x01', '<!--c-->'];
    const piece = fc.constantFrom(...tags, ...texts, ...'<>/="& ');
    const { content } = fc.letrec((tie) => ({
      content: fc.array(fc.oneof({ maxDepth: 3 }, fc.constantFrom(...texts.slice(0, 8), tags[4]), tie('element'))),
      element: fc.tuple(fc.constantFrom(0, 2), tie('content')).map(([n, inner]) => [tags[n], inner, tags[n + 1]]),
    }));
    const resultOf = (chunks) => {
      const out = new TreeBuilder();
      const parser = new XmlStreamParser(out, options);
      const refused = refusalOf(() => (chunks.forEach((chunk) => parser.write(Buffer.from(chunk))), parser.end()));
      if (refused !== 'accepted') return refused;
      const tree = out.finish();
      return JSON.stringify([outline(tree), [...descendantElements(tree)].map(({ line, column }) => [line, column])]);
    };
    const agrees = (inner, faults) => {
      const pieces = inner.flat(Infinity);
      for (const [at, fault] of faults) pieces.splice(at % (pieces.length + 1), 0, fault);
      // The first kilobyte of a stream is held back, to find its encoding.
      const start = `<root>${' '.repeat(1100)}`;
      const rest = `${pieces.join('')}</root>`;
      return resultOf([start + rest]) === resultOf([start, ...rest]);
    };
    const faults = fc.array(fc.tuple(fc.nat(), piece), { maxLength: 1 });
    t.doesNotThrow(() => fc.assert(fc.property(content, faults, agrees), { seed: 1, numRuns: 1000 }));
  },
);

t.test('a stream is written out before it ends, and its bad bytes name their line', async (t) => {
  let written = 0;
  const parser = new XmlStreamParser(new XmlWriter(settingsOf({}), (chunk) => (written += chunk.length)), options);
  parser.write(Buffer.from(`<a>${'text\n'.repeat(50_000)}`));
  t.ok(written > 150_000);
  t.match(
    refusalOf(() => parser.write(bytes('\n\xe9 </a>'))),
    /^doc.xml:50002:.*UTF-8/,
  );
});

t.test('any input gives a tree or an error with a place', async (t) => {
  const pieces = fc.constantFrom(
    ...'<>&;%"\'[]/=:#\r\0\xe9',
    '&m;',
    '%p;',
    ']]>',
    '<![',
    '<!--',
    '?>',
    '&#0;',
    'xmlns',
  );
  const edits = fc.array(fc.tuple(fc.nat(400), fc.nat(12), fc.oneof(pieces, fc.string())), { maxLength: 4 });
  const edited = (text, list) =>
    list.reduce(
      (all, [at, cut, piece]) => all.slice(0, at % all.length) + piece + all.slice((at % all.length) + cut),
      text,
    );
  const short = SAMPLE.replace(/<!--.*-->/, '');
  const inputs = fc.oneof(
    edits.map((list) => [edited(short, list), FILES]),
    edits.map((list) => [short, { ...FILES, 'a.dtd': edited(FILES['a.dtd'], list) }]),
    fc.uint8Array().map((input) => [input, FILES]),
  );
  const isHandled = ([source, files]) => {
    try {
      return siteOf(files).parse(source).kind === 'document';
    } catch (error) {
      return error instanceof SiteError && error.problem.location.line >= 1;
    }
  };
  t.doesNotThrow(() => fc.assert(fc.property(inputs, isHandled), { seed: 1, numRuns: 3000 }));
});

t.test('a repeated attribute replaces the first, however many an element has', async (t) => {
  const out = new TreeBuilder();
  const names = Array.from({ length: 100 }, (_, index) => `a${index}`);
  out.element('r', {}, () => {
    for (const order of [names, names.toReversed()]) {
      out.startElement(nameOf('e'));
      for (const name of order) out.attribute(nameOf(name), 'old');
      for (const name of names) out.attribute(nameOf(name), name);
      out.endElement();
    }
  });
  const [, first, second] = descendantElements(out.finish());
  const pairs = ({ attributes }) => attributes.map(({ name, value }) => `${name.local}=${value}`);
  const expected = names.map((name) => `${name}=${name}`);
  t.same([pairs(first), pairs(second)], [expected, expected.toReversed()]);
});
