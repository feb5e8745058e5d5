import { createHash } from 'node:crypto';
import fc from 'fast-check';
import t from 'tap';
import { linkResolver, relink, siteUri } from '../../dist/links/target.js';
import { isRenamed, outputName } from '../../dist/build/output-name.js';
import { essence, isHtml, MimeTable } from '../../dist/pipeline/mime-table.js';

const mime = new MimeTable();
const nameOf = (uri, { type = 'text/html', queryRead = true, ...naming } = {}) =>
  outputName({ uri, type, queryRead }, { defaultFilename: 'index.html', confirmExtensions: true, mime, ...naming });
const hash = (name) => createHash('sha256').update(name).digest('hex').slice(0, 8);

t.test('the mime table knows types by extension, and a site adds to it', async (t) => {
  t.equal(mime.typeOf('dir/Logo.PNG'), 'image/png');
  t.equal(mime.typeOf('favicon.ico'), 'image/vnd.microsoft.icon');
  for (const name of ['html', 'a.css/b', 'a.', 'a.constructor']) t.equal(mime.typeOf(name), undefined, name);
  t.equal(mime.extensionOf('Text/XML; charset=UTF-8'), 'xml');
  t.equal(mime.extensionOf('application/x-unheard-of'), undefined);

  const own = mime.with([
    { extension: 'page', type: 'text/html' },
    { extension: 'TXT', type: 'text/x-own' },
    { extension: 'note', type: 'text/plain' },
  ]);
  t.equal(own.typeOf('a.txt'), 'text/x-own');
  t.equal(own.extensionOf('text/x-own'), 'txt');
  t.equal(own.extensionOf('text/plain'), 'note', 'the usual extension now means something else');
  t.equal(own.extensionOf('text/html'), 'html');
  t.equal(mime.typeOf('a.txt'), 'text/plain', 'the first table is unchanged');
  t.equal(essence(' Text/HTML ;charset=x'), 'text/html');
  t.same(['text/html; a=b', 'application/xhtml+xml', 'text/xml', undefined].map(isHtml), [true, true, false, false]);
});

t.test('an extension is added only where a host would not know the type', async (t) => {
  for (const [uri, type, file] of [
    ['contact', 'text/html', 'contact.html'],
    ['form.php', 'text/html;charset=utf-8', 'form.php.html'],
    ['book.xml', 'text/html', 'book.xml.html'],
    ['r2.0', 'text/html', 'r2.0.html'],
    ['old.HTM', 'text/html', 'old.HTM'],
    ['page.html', 'application/xhtml+xml', 'page.html'],
    ['news.rss', 'text/xml', 'news.rss'],
    ['css', 'text/css', 'css.css'],
    ['dump', 'application/octet-stream', 'dump'],
    ['dump', 'application/x-unheard-of', 'dump'],
  ]) {
    t.equal(nameOf(uri, { type }), file);
  }
  t.equal(nameOf('contact', { confirmExtensions: false }), 'contact');
  t.equal(nameOf(''), 'index.html');
  t.equal(nameOf('a/', { defaultFilename: 'default.asp' }), 'a/default.asp');
});

t.test('a query is part of the name only if it was read', async (t) => {
  t.equal(nameOf('a.css?v=1', { type: 'text/css', queryRead: false }), 'a.css');
  t.equal(nameOf('a.html?n=1&to=x/y'), 'a.html_n=1&to=x_y.html');
  t.equal(nameOf('a.html?n=1', { confirmExtensions: false }), 'a.html_n=1');
  t.equal(nameOf('a/?n=1'), 'a/index.html_n=1.html');
  t.equal(nameOf('view?file=a.pdf', { type: 'text/xml' }), 'view_file=a.pdf.xml');
});

t.test('forbidden characters become underscores and empty segments vanish', async (t) => {
  t.equal(nameOf('a:b/<>"|*\\%3F\0\x7f.html'), 'a_b/_________.html');
  t.equal(nameOf('50%25 %23é.html'), '50% #é.html');
  t.equal(nameOf('a//b.html'), 'a/b.html');
  t.equal(nameOf('/../a.html'), '__/a.html');
});

t.test('a long name is cut between characters and ends in its hash', async (t) => {
  const fitting = `${'a'.repeat(195)}.html`;
  t.equal(nameOf(fitting), fitting);
  const long = `x${'é'.repeat(150)}.html`;
  t.equal(nameOf(long, { confirmExtensions: false }), `x${'é'.repeat(95)}${hash(long)}`);
  t.equal(nameOf(long), `x${'é'.repeat(93)}${hash(long)}.html`);
  t.equal(nameOf(`${long}/a.html`), `x${'é'.repeat(95)}${hash(long)}/a.html`);
});

t.test('a page is renamed when a static host would not find its file', async (t) => {
  const renamed = (uri, file) => isRenamed(uri, file, 'index.html');
  t.notOk(renamed('', 'index.html'));
  t.notOk(renamed('a/?v=1', 'a/index.html'));
  t.notOk(renamed('a//50%25.html', 'a/50%.html'));
  t.ok(renamed('a', 'a.html'));
  t.ok(renamed('a:b/', 'a_b/index.html'));
  t.ok(renamed('a.html?n=1', 'a.html_n=1.html'));
});

const parts = [...'/././ab:?=&%#é\\ \0', '../', '%2e', '%2F', '%5c', '%25', '%3F', '%E9', 'e\u0301', 'ü'.repeat(70)];
const messy = fc.array(fc.constantFrom(...parts), { maxLength: 12 }).map((chosen) => chosen.join(''));
const seeded = { seed: 1, numRuns: 3000 };

t.test('no URI gives a name that leaves the destination or that a file system refuses', async (t) => {
  const usable = (name) => !/^\.{0,2}$|[<>:"\\|?*\p{Cc}]/u.test(name) && Buffer.byteLength(name) <= 200;
  t.doesNotThrow(() =>
    fc.assert(
      fc.property(messy, (uri) => nameOf(uri).split('/').every(usable)),
      seeded,
    ),
  );
});

t.test('a rewritten link leads from the file of its page to the file of its target', async (t) => {
  const reaches = (page, link) => {
    const target = linkResolver(page, undefined, undefined)(link);
    fc.pre(target.kind === 'site' && !/^[\0- ]*(#|$)/.test(link));
    const file = nameOf(target.uri);
    const found = linkResolver(siteUri(encodeURI(nameOf(page))), undefined, undefined)(relink(link, file));
    return !isRenamed(found.uri, file, 'index.html') && found.fragment === target.fragment;
  };
  t.doesNotThrow(() => fc.assert(fc.property(fc.constantFrom('', 'a/b/c', 'x:y/z/'), messy, reaches), seeded));
});
