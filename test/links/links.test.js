import fc from 'fast-check';
import { Parser } from 'htmlparser2';
import t from 'tap';
import { holdsLinks, rewriteLinks, scanLinks } from '../../dist/links/scan.js';
import { linkResolver, relativeLink, relink, siteUri } from '../../dist/links/target.js';

const scan = (text, type = 'text/html') => scanLinks(Buffer.from(text), type);
const links = (text, type) => scan(text, type).links.join(' ');
const rewrite = (text, type, replace) => Buffer.from(rewriteLinks(Buffer.from(text), type, replace)).toString();
const soup = (parts, maxLength = 30) =>
  fc.array(fc.constantFrom(...parts), { maxLength, size: 'max' }).map((chosen) => chosen.join(''));
const holds = (t, ...property) => t.doesNotThrow(() => fc.assert(fc.property(...property), { seed: 1, numRuns: 2000 }));

t.test('HTML, CSS and every XML type hold links', async (t) => {
  t.ok(['TEXT/html; charset=x', 'text/css', 'text/xml', 'application/xml', 'image/svg+xml'].every(holdsLinks));
  t.notOk(['text/plain', 'text/javascript', 'application/xml-dtd', undefined].some(holdsLinks));
});

t.test('every kind of link is found in HTML, once, unescaped and trimmed', async (t) => {
  const page = `<base href=" /docs/ "><base href=other><META CONTENT="0;URL='next'" HTTP-EQUIV=Refresh>
    <meta name=n content="0; url=none"><style>@import "sheet";</style><body background=back id=top1>
    <a name=old href=' a?b=1&amp;c&copy=2 ' href=second></a><a href="a?b=1&c&copy=2"></a><a href=""></a><p name=no>
    <form action=post><object data=caf&eacute;></object><video poster=still src=film></video>
    <img longdesc=long srcset="s,1 1x,s2, s3 (a, b) 2x"><p style="background:url(&quot;inline&quot;)">
    <svg><use xlink:href="#icon"/></svg><noframes><a href=plain></noframes>`;
  t.strictSame(scan(page), {
    links: 'next sheet back a?b=1&c&copy=2 post café still film long s,1 s2 s3 inline #icon plain'.split(' '),
    base: '/docs/',
    anchors: ['top1', 'old'],
  });
});

t.test('comments, scripts and escaped text hold no links', async (t) => {
  const page = `<!-- <a href=no> --><!--><a href=a>&lt;a href="no"&gt; url(no) <p title="<a href=no>">
    <script src=b>"<a href=no>"</script><textarea><a href=no></textarea><title><a href=no></title>
    <script><!-- write("<script></script><a href=no>") --></script><script src="c"/><a href=d><a href="no`;
  t.equal(links(page), 'a b c d');
});

t.test('CSS links are url(), @import and image-set(), outside comments and strings', async (t) => {
  const css = `\ufeff@import 'a'; @import/**/url(b) print; @namespace url(no); /* url(no) */
    p { content: "url(no)"; background: URL( c\\)\\e9  ), url( "d" ), image-set("e" type("no/no")), \\75rl(f) }
    q { mask: url(#no); src: myurl(no) url(bad"no) url(g) format("no") }`;
  t.strictSame(scan(css, 'text/css'), { links: ['a', 'b', 'c)é', 'd', 'e', 'f', 'g'] });
});

t.test('XML links depend on the namespace', async (t) => {
  const page = `<?xml-stylesheet href='a?x&amp;y' type="text/xsl"?><?other href="no"?>
    <!DOCTYPE d [ <!-- it's --> <!ENTITY svg "http://www.w3.org/2000/svg"> <!ENTITY e "<a href='no'/>"> ]>
    <d xmlns:l="http://www.w3.org/1999/xlink"><![CDATA[<a href="no"/>]]><a HREF="no" src="b"/>
    <t xmlns="urn:other" href="no" l:href="c"><style>url(no)</style></t><title><a href="d"/></title>
    <svg xmlns="&svg;"><style>url(e&amp;)<![CDATA[url(f&amp;)]]></style><a href="g"/></svg></d>`;
  t.strictSame(scan(page, 'text/xml'), { links: ['a?x&y', 'b', 'c', 'd', 'e&', 'f&amp;', 'g'] });
  const xslt = `<x:transform xmlns:x="http://www.w3.org/1999/XSL/Transform"><x:import href="a"/><a href="{@b}"/>`;
  t.equal(links(xslt, 'text/xsl'), 'a');
  t.strictSame(scan('<p xmlns="http://www.w3.org/1999/xhtml" id="é"/>', 'application/xhtml+xml').anchors, ['é']);
});

t.test('a page is read and rewritten in its own encoding', async (t) => {
  const latin1 = (text) => Buffer.from(text, 'latin1');
  const little = (text) => Buffer.from(text, 'utf16le');
  for (const [encode, page, type, link] of [
    [latin1, '<a href="\xe9\x80">', 'text/html', 'é€'],
    [latin1, '<meta charset=utf-8><a href="\xe4">', 'text/html; charset="ISO-8859-5"', 'ф'],
    [latin1, '<!-- <meta charset=utf-8> --><meta content="text/html; charset=koi8-r"><a href=\xc6>', 'text/html', 'ф'],
    [latin1, '\xef\xbb\xbf<a href="\xc3\xa9">', 'text/html; charset=iso-8859-1', 'é'],
    [latin1, '<?xml version="1.0" encoding="ISO-8859-2"?><a href="\xb3"/>', 'text/xml', 'ł'],
    [latin1, '@charset "Shift_JIS"; a { content: "\x95\x5c"; b: url("\x95\x5c") }', 'text/css', '表'],
    [little, '\ufeff<p>😀<a href="é">', 'text/html', 'é'],
    [(text) => little(text).swap16(), '<?xml version="1.0"?><a href="é"/>', 'text/xml', 'é'],
  ]) {
    t.strictSame(scanLinks(encode(page), type).links, [link], type);
    const rewritten = rewriteLinks(encode(page), type, () => 'new');
    t.same(rewritten, encode(page.replace(/(?<=href="?|url\(")[^">]+/, 'new')));
  }
  t.equal(
    rewrite('<a href=a>', 'text/html; charset=iso-8859-1', () => 'ф'),
    '<a href=%D1%84>',
  );
});

t.test('rewriting changes only the link, and escapes it for its place', async (t) => {
  const page = (bare, single, candidate, css, sheet) =>
    `<A HREF=${bare} title=x>x<a href=' ${single} '><img srcset="é&#32;1x,&#9;${candidate} 2x" src="k&#101;pt">
    <p style="font:&quot;é&quot;;b:url(&quot;${css}&quot;)"><style>/*é*/@import url( ${sheet} );</style>`;
  t.equal(
    rewrite(page('x', '&#120;', 'x', '\\78', 'x'), 'text/html', (link) => (link === 'x' ? `a &')` : undefined)),
    page('a&#32;&amp;&#39;)', 'a &amp;&#39;)', `a%20&amp;')`, 'a\\20 &amp;\\27 \\29 ', 'a\\20 &\\27 \\29 '),
  );
});

const markup = [
  ...[...`<>/="' \nxé`, '<a', '<P', '</a>', '<img ', ' href=', ' SRC=', ' id=', '="y"', '&amp;', '&eacute', '&#65;'],
  ...['<a href="z">', '<!--', '-->', '<!x', '<title>', '</title>', '<textarea>', '</TEXTAREA>', '<style>', '</style>'],
];

t.test('the links and ids of any tag soup are those that htmlparser2 finds', async (t) => {
  holds(t, soup([...markup, '<script>a<b href=c></script>']), (page) => {
    const found = { links: new Set(), anchors: new Set() };
    const onopentag = (_, attributes) => {
      for (const [name, value] of Object.entries(attributes)) {
        if (name === 'id') found.anchors.add(value);
        if ((name === 'href' || name === 'src') && value.trim()) found.links.add(value.trim());
      }
    };
    new Parser({ onopentag }).end(page);
    return JSON.stringify(scan(page)) === JSON.stringify({ links: [...found.links], anchors: [...found.anchors] });
  });
});

t.test('any bytes give a result, and a rewritten page holds the new links', async (t) => {
  const types = fc.constantFrom('text/html', 'text/xml', 'text/css');
  const more = [
    ' style="',
    ' srcset="',
    'url(',
    ')',
    ',',
    '@import',
    '&quot;',
    '<![CDATA[',
    ']]>',
    '<?xml-stylesheet ',
    '?>',
  ];
  holds(t, soup([...markup, ...more]), types, (page, type) => {
    const expected = scan(page, type).links.map((_, index) => `é&(${index})`);
    const replace = (link) => expected[scan(page, type).links.indexOf(link)];
    return links(rewrite(page, type, replace), type) === expected.join(' ');
  });
  const charsets = fc.constantFrom('', 'utf-16', 'utf-16be', 'gbk', 'iso-2022-jp', 'replacement', 'nonsense');
  const bytes = fc.array(fc.oneof(fc.uint8Array(), soup([...markup, ...more, '\\'], 5).map(Buffer.from)));
  holds(t, bytes, types, charsets, (parts, type, charset) => {
    const page = [Buffer.concat(parts), `${type};charset=${charset}`];
    return scanLinks(...page).links.every(Boolean) && rewriteLinks(...page, () => 'x') instanceof Uint8Array;
  });
});

t.test('equal requests have one site URI', async (t) => {
  for (const [text, uri] of [
    ['/a/./b/../c%20d#e', 'a/c d'],
    ['//a/..', ''],
    ['cafe%CC%81/100%/%3F%23', 'café/100%25/%3F%23'],
    ['a\\b%2Fc%5Cd', 'a/b/c\\d'],
    ['a?z=1&&b=x+y%20%2B%26&b=%41=', 'a?b=x y %2B%26&b=A=&z=1'],
    ['a?', 'a'],
    ...['..', 'a/../../b', '%2e%2E%2fa', '..\\a', '..%5Ca'].map((text) => [text, undefined]),
  ]) {
    t.equal(siteUri(text), uri, text);
  }
  holds(t, soup([...'/.a%?#&=+é\\', '%2', '5', '%2e', '%5c', '%3D', '%E9', '\u0301'], 10), (text) => {
    const uri = siteUri(text);
    return uri === undefined || siteUri(uri.replaceAll('\\', '%5C')) === uri;
  });
});

/** Checks a table of links and where they lead: a URI with its fragment, or the kind of target. */
function leads(t, resolve, table) {
  for (const [link, expected] of Object.entries(table)) {
    const { kind, uri, fragment } = resolve(link);
    t.equal(kind === 'site' ? uri + (fragment && `#${fragment}`) : kind, expected, link);
  }
}

t.test('links resolve from their page, or from its base', async (t) => {
  leads(t, linkResolver('a/b?q=1', undefined, undefined), {
    '../c/d#e': 'c/d#e',
    ' /c\n.html ': 'c.html',
    '#%C3%A9': 'a/b?q=1#é',
    '%2Fc': 'a/c',
    '?r': 'a/b?r',
    '../../c': 'outside',
    '/..%2Fc': 'outside',
    '//host/c': 'external',
    'http://[': 'external',
    'C:\\c': 'external',
  });
  leads(t, linkResolver('a/b', '../c/', undefined), { d: 'c/d', '#e': 'c/#e' });
  leads(t, linkResolver('a/b', '../../', undefined), { d: 'outside', '/d': 'd' });
  leads(t, linkResolver('a/b', 'http://host/', undefined), { d: 'external', '/d': 'external', '#d': 'external' });
});

t.test('links under the base of the site are its own', async (t) => {
  const paths = { '/docs/c': 'c', '/docs': '', '../../docs/c': 'c', '../../c': 'outside', '/docs2/c': 'external' };
  leads(t, linkResolver('a/b', undefined, '/docs'), { ...paths, 'https://host/docs/c': 'external' });
  leads(t, linkResolver('a/b', undefined, 'https://host/docs/'), {
    ...paths,
    'HTTPS://HOST:443/docs/c?d#e': 'c?d#e',
    '//host/docs/c': 'c',
    'https://other/docs/c': 'external',
    'https://host/c': 'external',
  });
  leads(t, linkResolver('a/b', 'https://host/docs/c/', 'https://host/docs/'), { d: 'c/d' });
});

t.test('links resolve as the URL standard has it', async (t) => {
  const page = 'd/'.repeat(10) + 'page';
  const resolve = linkResolver(page, undefined, 'http://host/');
  holds(t, soup([...'a-./#\\', '../', '%2e', 'b.html'], 8), (link) => {
    const { kind, uri, fragment } = resolve(`x/../${link}`.slice(/^[/\\]/.test(link) ? 0 : 5));
    const url = new URL(/^[/\\]/.test(link) ? `x/../${link}` : link, `http://host/${page}`);
    return kind === 'site' && `/${uri}#${fragment}` === decodeURIComponent(`${url.pathname}#${url.hash.slice(1)}`);
  });
});

t.test('a link to a renamed file keeps its form', async (t) => {
  for (const [link, file, expected] of [
    ['./../a#b', 'x/a.html', './../a.html#b'],
    ['https://host/docs/a', 'a.html', 'https://host/docs/a.html'],
    ['//host?n=1', 'index.html_n=1.html', '//host/index.html_n=1.html'],
    ['?n=1#b', 'x/a_n=1.html', 'a_n=1.html#b'],
    ['#b', 'a.html', '#b'],
    ['../x:y/z/../a', 'w/x_y/a.html', '../x_y/z/../a.html'],
    ['/x:y/', 'x_y/index.html', '/x_y/'],
    ['café?q=%23+%25', 'café_q=# %.html', 'café_q=%23%20%25.html'],
  ]) {
    t.equal(relink(link, file), expected);
  }
  t.equal(relativeLink('a/b/c.html', 'a/d/é #.html'), '../d/%C3%A9%20%23.html');
  t.equal(relativeLink('a/b.html', 'a/b.html'), 'b.html');
});
