import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { formatDate } from '../../dist/format/date-format.js';
import { openSite, parameters, sitemap, writeFiles } from '../support/site.js';

/** A site that answers every URI from one generator, whose `src` is the URI. */
const generating = (t, type, files, settings = {}) =>
  openSite(t, {
    'sitemap.xmap': sitemap(`<map:match pattern="**">
      <map:generate type="${type}" src="{1}">${parameters(settings)}</map:generate><map:serialize type="xml"/>
    </map:match>`),
    ...files,
  });

const names = ({ text }) => [...text.matchAll(/ name="(.*?)"/g)].map(([, name]) => name).join(' ');
const bare = ({ text }) => text.replace(/ (xmlns(:\w+)?|lastModified|date|size|sort|reverse|requested)=".*?"/g, '');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

const folder = { 'd/b.txt': '123', 'd/a b#.xml': '<a/>12345', 'd/c/e.txt': '1', 'd/Z.bak': '' };

t.test('a listing follows its depth, order and patterns', async (t) => {
  const list = async (settings) => names(await generating(t, 'directory', folder, settings)('d'));
  t.equal(await list({}), 'd Z.bak a b#.xml b.txt c');
  t.equal(await list({ depth: 0 }), 'd');
  t.equal(await list({ depth: 2, exclude: '\\.bak$' }), 'd a b#.xml b.txt c e.txt');
  t.equal(await list({ depth: 2, include: '^[[:lower:]]\\.txt' }), 'd b.txt');
  t.equal(await list({ sort: 'directory' }), 'd c Z.bak a b#.xml b.txt');
  t.equal(await list({ sort: 'size', reverse: true, include: '\\.' }), 'd a b#.xml b.txt Z.bak');
});

t.test('root wraps a listing in folders of the site, and never in those above it', async (t) => {
  t.equal(names(await generating(t, 'directory', folder, { root: '^d$' })('d/c')), 'd c e.txt');
  t.equal(names(await generating(t, 'directory', folder, { root: '^cocoon-' })('d/c')), 'c e.txt');
});

t.test('a listing has dates in the pattern and zone given, and sees a new file', async (t) => {
  const get = generating(t, 'traverse', folder, { dateFormat: 'd MMMM HH:mm', locale: 'de', timeZone: 'Asia/Tokyo' });
  utimesSync(join(get.context, 'd/c/e.txt'), 0, new Date('2020-03-02T23:04:05Z'));
  t.match(
    (await get('d/c')).text,
    'uri="context://d/c/e.txt" lastModified="1583190245000" date="3 März 08:04" size="1"',
  );
  writeFiles(get.context, { 'd/c/f.txt': '' });
  t.equal(names(await get('d/c')), 'c e.txt f.txt');
});

t.test('a bad listing parameter names its line and what is allowed', async (t) => {
  const error = async (settings, uri = 'd') => (await generating(t, 'directory', folder, settings)(uri)).error;
  t.match(await error({ sort: 'colour' }), /^sitemap.xmap:2 .*"colour", but must be one of name, size/);
  t.match(await error({ include: '(' }), /^sitemap.xmap:2 .*is not a regular expression/);
  t.match(await error({ dateFormat: 'yyyy-MM-ddTHH' }), /^sitemap.xmap:2 .*has the letter T/);
  t.match(await error({}, 'none'), /no folder "none/);
});

t.test('date patterns are Java’s', async (t) => {
  const date = new Date('2021-12-26T00:04:05.060Z');
  t.equal(formatDate(date), '12/26/21, 12:04 AM');
  t.equal(
    formatDate(date, "EEE EEEE MMM MMMM 'o''clock' k K SSS z Z X"),
    "Sun Sunday Dec December o'clock 24 0 060 UTC +0000 Z",
  );
  t.equal(formatDate(date, 'YYYY w W D F u G'), '2022 1 5 360 4 7 AD');
  t.equal(formatDate(date, 'MMMM', { locale: 'ja' }), '12月');
  t.equal(formatDate(date, 'd HH:mm XXX', { timeZone: 'America/St_Johns' }), '25 20:34 -03:30');
});

t.test('the XPath listings take nodes from each XML file, and warn of a malformed one', async (t) => {
  const files = { 'd/a.xml': '<a xmlns="urn:t"><h>One</h></a>', 'd/b.xml': '<b>', 'd/c.txt': '', ns: 't = urn:t\r\n' };
  const listed = await generating(t, 'xpathdirectory', files, { xpath: 't:h/text()', nsmapping: 'ns' })('d');
  t.match(bare(listed), '<dir:xpath query="t:h/text()">One</dir:xpath></dir:file><dir:file name="b.xml"/>');
  t.match(listed.warnings, [/^d\/b.xml:1 listed without its content/]);
  const traversed = await generating(t, 'xpathtraverse', files, { xpath: 't:h', 'xmlns:t': 'urn:t' })('d');
  t.match(bare(traversed), '<collection:xpath docid="a.xml" query="t:h"><h>One</h>');
});

t.test('the image listing measures what it can and lists the rest plainly', async (t) => {
  const padded = (hex) => Buffer.from(hex.padEnd(80, '0'), 'hex');
  const files = {
    'd/a.gif': padded('4749463839612c010400'),
    'd/b.jpg': padded('ffd8fffe00044869ffc2000b0800050007'),
    'd/c.png': padded('89504e470d0a1a0a0000000d494844520000000300000002'),
    'd/cut.jpg': Buffer.from('ffd8ff', 'hex'),
  };
  t.equal(
    bare(await generating(t, 'imagedirectory', files)('d')).replaceAll('dir:', ''),
    '<directory name="d"><file name="a.gif" width="300" height="4"/><file name="b.jpg" width="7" height="5" comment="Hi"/>' +
      '<file name="c.png" width="3" height="2"/><file name="cut.jpg"/></directory>',
  );
});

t.test('the MP3 listing reads the first frame after an ID3v2 tag, and the ID3v1 tag', async (t) => {
  const tag = `${'TAGSong'.padEnd(33, '\0')}${'Band'.padEnd(93, '\0')}\x03\x11`;
  const mp3 = Buffer.from(`ID3\x03\0\0\0\0\0\x02\xff\xff\xff\xfb\x90\x40${'\0'.repeat(60)}${tag}`, 'latin1');
  t.match(
    bare(await generating(t, 'mp3directory', { 'd/a.mp3': mp3, 'd/b.txt': 'text' })('d')),
    'frequency="44.1" mode="Joint stereo" bitrate="128" title="Song" artist="Band" track="3" genre="17"/><dir:file name="b.txt"/>',
  );
});

for (const [type, text, expected] of [
  ['text', 'é <\nb\f\n', '<text>é &lt;\nb </text>'],
  [
    'csv',
    'é,,"a ""b""\nc"\n',
    '<csv:field number="1">é</csv:field>\n        <csv:field number="3">a "b"\nc</csv:field>',
  ],
  ['html', '<title>é</title><pre>a\nb', '<html><head><title>é</title></head><body><pre>a\nb</pre></body></html>'],
]) {
  t.test(`${type} reads the same with a BOM, CRLF, UTF-16 or a legacy encoding`, async (t) => {
    const files = { plain: text, bom: `\ufeff${text}`, crlf: text.replaceAll('\n', '\r\n'), wide: utf16(text) };
    const get = generating(t, type, { ...files, big: utf16(text).swap16() });
    const plain = bare(await get('plain'));
    t.match(plain, expected);
    for (const name of ['bom', 'crlf', 'wide', 'big']) t.equal(bare(await get(name)), plain, name);
    const legacy = generating(t, type, { ...files, latin: Buffer.from(text, 'latin1') }, { encoding: 'ISO-8859-1' });
    for (const name of ['latin', 'bom']) t.equal(bare(await legacy(name)), plain, name);
  });
}

t.test('text that is not UTF-8 fails at its line', async (t) => {
  t.match((await generating(t, 'text', { a: Buffer.from('a\né', 'latin1') })('a')).error, /^a:2 .*not valid/);
});

t.test('CSV takes headers, another separator and a limit, and warns of an open quote', async (t) => {
  const settings = { 'process-headers': true, separator: '\\t', 'max-records': 2 };
  const get = generating(t, 'csv', { a: 'x\ty\n\n1\t2\t3\n4', open: 'x\n"a\nb' }, settings);
  t.equal(
    bare(await get('a')).replace(/csv:|\n */g, ''),
    '<document><header><column number="1">x</column><column number="2">y</column></header><record number="2">' +
      '<field number="1" column="x">1</field><field number="2" column="y">2</field><field number="3">3</field></record></document>',
  );
  t.match((await get('open')).warnings, [/^open:2 this " is never closed/]);
  t.match((await generating(t, 'csv', { a: '' }, { separator: ';;' })('a')).error, /must be one character/);
});

t.test('HTML is read in the encoding that it declares, or else in the likelier one', async (t) => {
  const get = generating(t, 'html', {
    greek: Buffer.from('<!-- <meta charset=koi8-r> --><meta charset=ISO-8859-7>\xe1', 'latin1'),
    latin: Buffer.from('<meta http-equiv=content-type content="text/html; charset=iso-8859-1">\x93', 'latin1'),
    silent: Buffer.from('caf\xe9', 'latin1'),
  });
  for (const [uri, text] of Object.entries({ greek: 'α', latin: '“', silent: 'café' })) {
    t.match((await get(uri)).text, `<body>${text}</body>`);
  }
});

t.test('tag soup becomes well-formed XML with the structure that its author wrote', async (t) => {
  const soup =
    '<a name="x"/><TABLE><tr><td 1=2 a:b=c NOWRAP>x</table><!--a--b--><a href=/a/>y</a><br/><script>"<b/>"</script>';
  t.equal(
    (await generating(t, 'html', { soup }, { xpath: '/html/body' })('soup')).text,
    '<body><a name="x"/><table><tr><td nowrap="">x</td></tr></table><!--a- -b--><a href="/a/">y</a><br/><script>"&lt;b/&gt;"</script></body>',
  );
});

t.test('a name that HTML allows and XML does not is made fit, or left out', async (t) => {
  const get = generating(t, 'html', { a: '<x²y µ=1 é=2>' }, { xpath: '/html/body/*' });
  t.equal((await get('a')).text, '<x_y é="2"/>');
});

t.test('a file of prefixes is read as Java reads properties', async (t) => {
  const files = { 'd/a.xml': '<a xmlns="urn:a"><b>found</b></a>', ns: '! a note\nt = urn\\:a' };
  t.match((await generating(t, 'xpathdirectory', files, { xpath: 't:b/text()', nsmapping: 'ns' })('d')).text, 'found');
});
