import { once } from 'node:events';
import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { unzipSync, zipSync } from 'fflate';
import sharp from 'sharp';
import t from 'tap';
import yauzl from 'yauzl';
import { optionalPackage } from '../../dist/pipeline/optional-package.js';
import { openSite, parameters, sitemap, writeFiles } from '../support/site.js';

const JAVA = 'org.apache.cocoon.serialization';

/** A site that serializes the file at each URI. */
const serializing = (t, type, files, declaration = '') =>
  openSite(t, {
    'sitemap.xmap': sitemap(
      `<map:match pattern="**"><map:generate src="{1}"/><map:serialize type="${type}"/></map:match>`,
      `<map:serializers>${declaration}</map:serializers>`,
    ),
    ...files,
  });

const declared = (t, src, type, settings, a) =>
  serializing(
    t,
    'own',
    { a },
    `<map:serializer name="own" src="${src}" mime-type="${type}">${settings}</map:serializer>`,
  )('a');

function setEnv(t, name, value) {
  const old = process.env[name];
  process.env[name] = value;
  t.teardown(() => (old === undefined ? delete process.env[name] : (process.env[name] = old)));
}

const paint = (width, height, background) =>
  sharp({ create: { width, height, channels: 3, background } })
    .png()
    .toBuffer();
const describe = async ({ body }) => {
  const { format, width, height } = await sharp(body).metadata();
  return `${format} ${width}x${height}`;
};
const firstPixel = async ({ body }) => [...(await sharp(body).ensureAlpha().raw().toBuffer()).subarray(0, 4)];

t.test('sloppy settings count as in Apache Cocoon, with a warning at the declaration', async (t) => {
  const settings =
    '<indent>true</indent><encoding>UTF-8"</encoding><method>html</method><standalone>false</standalone>';
  const { body, warnings } = await declared(t, `${JAVA}.XMLSerializer`, 'text/xml', settings, '<a><br/></a>');
  t.equal(String(body), '<?xml version="1.0" encoding="UTF-8" standalone="no"?><a><br/></a>');
  t.match(warnings, [/^sitemap.xmap:1 .*indent is "true", which counts as no/]);
  t.match((await declared(t, `${JAVA}.HTMLSerializer`, 'text/html', '<encoding>x</encoding>', '<a/>')).warnings, [
    /counts as UTF-8/,
  ]);
});

t.test('XML that is served as HTML is written so that a browser reads it right', async (t) => {
  const settings = '<encoding>US-ASCII</encoding><doctype-system>about:legacy-compat</doctype-system>';
  const { text, type } = await declared(
    t,
    `${JAVA}.XMLSerializer`,
    'text/html',
    settings,
    '<html><script/><br/>é</html>',
  );
  t.match(text, /^<!DOCTYPE html SYSTEM "about:legacy-compat">\s*<html><script><\/script><br ?\/>&#233;<\/html>/);
  t.equal(type, 'text/html; charset=US-ASCII');
});

t.test('the classes of the serializers block choose their doctype by name', async (t) => {
  const page = '<html><head><script>a&lt;b</script></head></html>';
  const write = async (name, settings) =>
    (await declared(t, `org.apache.cocoon.components.serializers.${name}Serializer`, 'text/html', settings, page)).text;
  t.match(
    await write('XHTML', ''),
    /XHTML 1.0 Transitional.*<html xmlns="http:\/\/www.w3.org\/1999\/xhtml">.*a<b.*charset=UTF-8/s,
  );
  t.match(await write('XHTML', '<doctype-default>xhtml5</doctype-default>'), /^<!DOCTYPE html>/);
  t.match(await write('HTML', '<doctype-default>strict</doctype-default>'), /html4\/strict.dtd/);
  t.match(await write('XML', '<indent>2</indent>'), /<html>\n\s*<head>/);
});

t.test('the links serializer lists the links into the site', async (t) => {
  const a = '<a href="b#c"><img src="i" longdesc="d"/><a href="#x"/><a href="http://x/"/><a href="mailto:a@b"/></a>';
  t.equal((await serializing(t, 'links', { a })('a')).text, 'b\ni\nd\n');
});

const archive = (entries) => `<z:archive xmlns:z="http://apache.org/cocoon/zip-archive/1.0">${entries}</z:archive>`;

t.test('an archive holds sources and serialized content, in the same bytes in every time zone', async (t) => {
  const files = {
    a: archive(
      '<z:entry name="mimetype" serializer="text"><t>x/y</t></z:entry><z:entry name="d/é" src="b"/><z:entry name="x" serializer="xml"><x/></z:entry>',
    ),
    b: 'bytes',
    twice: archive('<z:entry name="b" src="b"/><z:entry name="b" src="b"/>'),
    climbs: archive('<z:entry name="../b" src="b"/>'),
  };
  const get = serializing(t, 'zip', files);
  const { body } = await get('a');
  const entries = Object.entries(unzipSync(body)).map(([name, bytes]) => `${name}=${Buffer.from(bytes)}`);
  t.same(entries, ['mimetype=x/y', 'd/é=bytes', 'x=<?xml version="1.0" encoding="UTF-8"?><x/>']);
  t.equal(body.toString('latin1', 30, 41), 'mimetypex/y');
  setEnv(t, 'TZ', 'Pacific/Kiritimati');
  t.same((await serializing(t, 'zip', files)('a')).body, body);
  t.match((await get('twice')).error, /^twice:1 .*repeats the name/);
  t.match((await get('climbs')).error, /leaves the archive/);
});

t.test('an archive keeps the order of its entries, whatever their names, and a time that a zone skips', async (t) => {
  const names = ['mimetype', '2', '__proto__', '1'];
  const files = { a: archive(names.map((name) => `<z:entry name="${name}" src="b"/>`).join('')), b: 'bytes' };
  setEnv(t, 'SOURCE_DATE_EPOCH', String(Date.UTC(2021, 2, 28, 2, 30) / 1000));
  setEnv(t, 'TZ', 'Europe/Berlin');
  const { body } = await serializing(t, 'zip', files)('a');
  const entries = [];
  const zip = await promisify(yauzl.fromBuffer)(body);
  await once(
    zip.on('entry', (entry) => entries.push(entry)),
    'end',
  );
  t.same(
    entries.map(({ fileName }) => fileName),
    names,
  );
  t.equal(body.toString('latin1', 30, 43), 'mimetypebytes');
  t.equal(entries[1].lastModFileTime, (2 << 11) | (30 << 5));
});

t.test('zip: and jar: read entries and folders, within the limit', async (t) => {
  const zip = (text) => zipSync({ 'd/é a.txt': Buffer.from(text), big: new Uint8Array(5000) });
  const reading = sitemap(`<map:match pattern="sub/**"><map:mount uri-prefix="sub" src="sub/"/></map:match>
    <map:match pattern="list"><map:generate type="directory" src="jar:context://a.zip!/d"/><map:serialize type="xml"/></map:match>
    <map:match pattern="*/**"><map:read src="zip:{1}.zip!/{2}"/></map:match>`);
  const damaged = zipSync({ a: [Buffer.from('text'), { level: 0 }] }).fill(0, 31, 33);
  const files = {
    'a.zip': zip('one'),
    'sub/a.zip': zip('sub'),
    'bad.zip': 'no archive at all, only text',
    'hurt.zip': damaged,
  };
  const get = openSite(
    t,
    { 'sitemap.xmap': reading, 'sub/sitemap.xmap': reading, ...files },
    { limits: { 'archive-expansion': 4000 } },
  );
  t.match(await get('a/d/é a.txt'), { text: 'one', type: 'text/plain' });
  t.equal((await get('sub/a/d/é a.txt')).text, 'sub');
  t.match((await get('list')).text, /<dir:file name="é a.txt" .* size="3"/);
  for (const uri of ['a/none', 'none/a']) t.equal((await get(uri)).status, 404);
  t.match((await get('a/big')).error, /archive-expansion limit is 4000/);
  t.match((await get('bad/a')).error, /cannot read "a" from the archive "bad.zip"/);
  t.match((await get('hurt/a')).error, /it is damaged/);
  writeFiles(get.context, { 'a.zip': zip('two') });
  t.equal((await get('a/d/é a.txt')).text, 'two');
});

t.test('the image reader scales and recolours', async (t) => {
  const image = await paint(200, 100, '#ff0000');
  const read = (settings, uri = 'a', src = image) =>
    openSite(t, {
      'sitemap.xmap': sitemap(
        `<map:match pattern="*"><map:read type="image" src="a.png">${parameters(settings)}</map:read></map:match>`,
      ),
      'a.png': src,
    })(uri);
  t.same((await read({})).body, image);
  t.equal(await describe(await read({ width: 25 })), 'png 25x13');
  t.equal(await describe(await read({ height: '50%' }, 'a.jpg')), 'jpeg 100x50');
  t.equal(await describe(await read({ width: 50, height: 50 })), 'png 50x50');
  t.equal(await describe(await read({ width: 50, height: 50, 'fit-uniform': true })), 'png 50x25');
  t.equal(await describe(await read({ width: 400, 'allow-enlarging': false })), 'png 200x100');
  t.same(await firstPixel(await read({ grayscale: true, offsetBlue: 100 })), [54, 54, 154, 255]);
  t.match((await read({ width: 'wide' })).error, /must be a whole number of pixels/);
  t.match((await read({ width: 5 }, 'a', 'text')).error, /cannot convert the image "a.png"/);
});

const svg = (content, size = 'width="4" height="4"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:l="http://www.w3.org/1999/xlink" ${size}>${content}</svg>`;
const picture = (href) => svg(`<image l:href="${href}" width="4" height="4"/>`);

t.test('SVG is drawn with the images and styles that it refers to', async (t) => {
  const files = {
    'd/a': picture('inner.svg'),
    'd/inner.svg': picture('../dot.png'),
    'dot.png': await paint(4, 4, '#00ff00'),
    styled: svg('<style>@import "s.css";</style><rect width="4" height="4"/>'),
    's.css': 'rect { fill: #0000ff }',
    inch: svg('', 'width="1in" height="0.5in"'),
    missing: picture('none.png'),
    outside: picture('../secret.png'),
    '../secret.png': await paint(4, 4, '#00ff00'),
  };
  const get = serializing(t, 'svg2png', files);
  t.same(await firstPixel(await get('d/a')), [0, 255, 0, 255]);
  writeFiles(get.context, { 'dot.png': await paint(4, 4, '#ff0000') });
  t.same(await firstPixel(await get('d/a')), [255, 0, 0, 255]);
  t.same(await firstPixel(await get('styled')), [0, 0, 255, 255]);
  t.match(await get('missing'), { status: 200, warnings: [/"none.png" is left out/] });
  t.match((await get('outside')).error, /outside the site/);
  const jpeg = await serializing(t, 'svg2jpeg', files)('inch');
  t.equal(await describe(jpeg), 'jpeg 96x48');
  t.same(await firstPixel(jpeg), [255, 255, 255, 255]);
  const own = await declared(t, `${JAVA}.SVGSerializer`, 'image/jpg', '<parameter name="width" value="8"/>', svg(''));
  t.equal(await describe(own), 'jpeg 8x8');
});

const fo = (content) => `<root xmlns="http://www.w3.org/1999/XSL/Format">
  <layout-master-set><simple-page-master master-name="p"><region-body/></simple-page-master></layout-master-set>
  <page-sequence master-reference="p"><flow flow-name="xsl-region-body"><block>${content}</block></flow></page-sequence></root>`;

t.test(
  'FOP writes the same PDF each time, and asks no host',
  { skip: spawnSync('fop', ['-h']).error && 'no fop' },
  async (t) => {
    let requests = 0;
    const server = createServer((_, response) => response.end(String(++requests)));
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
    t.teardown(() => server.close());
    const remote = `http://127.0.0.1:${server.address().port}/a.png`;
    const files = {
      a: fo(
        `<external-graphic src="url(dot one.png)"/><external-graphic src="${remote}"/><external-graphic src="in.svg"/>`,
      ),
      'dot one.png': await paint(7, 3, '#00ff00'),
      'in.svg': svg(`<image l:href="${remote}" width="4" height="4"/><rect width="4" height="4"/>`),
    };
    setEnv(t, 'SOURCE_DATE_EPOCH', '1577934245');
    const get = serializing(t, 'fo2pdf', files);
    const [first, second] = [await get('a'), await serializing(t, 'fo2pdf', files)('a')];
    t.match(first, { type: 'application/pdf', text: /\/Width 7\s/, warnings: [/a.png" is left out/] });
    t.match(first.text, '/CreationDate (D:20200102030405Z)');
    t.ok(first.body.equals(second.body));
    t.equal(requests, 0);
    t.notMatch(readdirSync(join(get.context, '.cocoon')).join(), 'fop-');
  },
);

t.test(
  'a page-time too long for a timer does not stop FOP at once',
  { skip: process.platform === 'win32' },
  async (t) => {
    const files = { 'sitemap.xmap': sitemap('<map:generate src="a"/><map:serialize type="fo2pdf"/>'), a: fo('') };
    const get = openSite(t, files, { limits: { 'page-time': 9_999_999 } });
    writeFileSync(join(get.context, 'fop'), '#!/bin/sh\nsleep 0.1\necho made > page.pdf', { mode: 0o755 });
    setEnv(t, 'PATH', `${get.context}:${process.env.PATH}`);
    t.match(await get('a'), { status: 200, text: 'made' });
  },
);

t.test('a page that needs an absent program or package says what to install', async (t) => {
  setEnv(t, 'PATH', '');
  t.match((await serializing(t, 'fo2pdf', { a: fo('') })('a')).problem, {
    message: /needs Apache FOP/,
    hint: /install fop/,
  });
  const load = optionalPackage('left-out', 'drawing', () => import('left-out'));
  const problem = {
    message: 'drawing needs the package "left-out", which is not installed',
    hint: /npm install left-out/,
  };
  await t.rejects(load({ volatile() {} }), { problem });
});
