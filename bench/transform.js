// Times warm transforms beside xsltproc, and checks that both give the same HTML.
//
//   node bench/transform.js DOCBOOK_XSL_FOLDER
//
// Both parse, transform and serialize each document. Compiling and start-up are left out: xsltproc's by running it on
// one document too and subtracting that. The best of several rounds counts.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Parser } from 'htmlparser2';
import { defaultLimits } from '../dist/diagnostic/limits.js';
import { parseXml } from '../dist/xml/parse.js';
import { serialize } from '../dist/xml/serialize.js';
import { compileStylesheet } from '../dist/xslt/compiler/index.js';
import { scratchFolder } from './measure.js';
import { pathOfPage, writeSite } from './site.js';

const ROUNDS = 5;
const PAGES = 500;

const section = (n) => `<section id="s${n}"><title>Step <literal>${n}</literal></title>
  <para>A <emphasis>cocoon</emphasis> is spun<footnote><para>Of silk, mostly.</para></footnote> before
    <xref linkend="s${(n % 20) + 1}"/>; see <ulink url="more.html">more</ulink> and <xref linkend="t${n}"/>.
    <indexterm><primary>silk</primary><secondary>thread ${n}</secondary></indexterm></para>
  <itemizedlist><listitem><para>egg</para></listitem><listitem><para><quote>larva</quote></para></listitem></itemizedlist>
  <section><title>Measures</title>
    <table id="t${n}"><title>Lengths</title><tgroup cols="2"><colspec colname="a"/><colspec colname="b"/>
      <thead><row><entry>moth</entry><entry>metres</entry></row></thead>
      <tbody><row><entry>silk</entry><entry>${n}00</entry></row><row><entry namest="a" nameend="b">none</entry></row></tbody>
    </tgroup></table>
    <example><title>Spinning</title><programlisting>while (thread &lt; ${n}) spin();</programlisting></example>
    <note><para>Run <command>cocoon</command> on <filename>sitemap.xmap</filename>.</para></note>
    <variablelist><varlistentry><term>pupa</term><listitem><para>What rests inside.</para></listitem></varlistentry></variablelist>
  </section>
</section>`;

const ARTICLE = `<article lang="en"><articleinfo><title>Spinning</title><abstract><para>In twenty steps.</para></abstract></articleinfo>
${Array.from({ length: 20 }, (_, n) => section(n + 1)).join('\n')}<index/></article>`;

const entities = {
  locate: ({ systemId, base }) => new URL(systemId, base).href,
  read: (uri) => readFileSync(new URL(uri)),
  remember: (_key, make) => make(),
};
const parse = (uri) => parseXml(readFileSync(new URL(uri)), { uri, entities });
const parsed = new Map();
const sources = {
  limits: defaultLimits,
  resolve: (reference, base) => new URL(reference, base).href,
  xml: (uri) => parsed.get(uri) ?? parsed.set(uri, parse(uri)).get(uri),
  warn: ({ message }) => console.warn(message),
};

/** Tags and words, with generated ids numbered in order of appearance. Serializers differ in the rest. */
function content(html) {
  const parts = [];
  const onopentag = (name, attributes) =>
    name !== 'meta' && parts.push(`<${name} ${JSON.stringify(Object.entries(attributes).sort())}>`);
  new Parser({ onopentag, ontext: (text) => parts.push(text.replace(/[ \n]/g, '')) }).end(html);
  const ids = new Map();
  return parts.join('').replace(/\b(?:id[mp]?\d+|d\d+n\d+)/g, (id) => ids.get(id) ?? ids.set(id, ids.size).get(id));
}

function best(work) {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

/** Prints one comparison, and gives the transform for further use. */
async function measure(name, xsl, files) {
  const started = performance.now();
  const stylesheet = await compileStylesheet(pathToFileURL(xsl).href, sources, { functions: [] });
  const compiling = performance.now() - started;
  const transform = (file) =>
    stylesheet.transform({ input: parse(pathToFileURL(file).href), params: {}, sources, functions: [] }).tree;
  const ours = (file) => serialize(transform(file), { method: 'html', encoding: 'UTF-8' });
  const theirs = (some, output) =>
    execFileSync('xsltproc', ['--nonet', xsl, ...some], { stdio: ['ignore', output, 'inherit'] });

  const encoding = /^iso/i.test(stylesheet.output.encoding ?? '') ? 'latin1' : 'utf8';
  const same =
    content(Buffer.from(ours(files[0])).toString()) === content(theirs([files[0]], 'pipe').toString(encoding));
  const own = best(() => files.forEach(ours)) / files.length;
  const peer =
    (best(() => theirs([files[0], ...files], 'ignore')) - best(() => theirs([files[0]], 'ignore'))) / files.length;
  console.log(
    `${name}: ${own.toFixed(2)} ms, xsltproc ${peer.toFixed(2)} ms, ratio ${(own / peer).toFixed(2)}; ` +
      `compiled in ${compiling.toFixed(0)} ms; ${same ? 'same HTML' : 'DIFFERENT HTML'}`,
  );
  if (!same || own > peer) process.exitCode = 1;
  return transform;
}

const [docbook] = process.argv.slice(2).map((path) => resolve(path));
if (!docbook) throw new Error('usage: node bench/transform.js DOCBOOK_XSL_FOLDER');
const folder = scratchFolder();

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

writeSite(folder, PAGES);
const pages = Array.from({ length: PAGES }, (_, n) => join(folder, `content/${pathOfPage(n)}.xml`));
const article = await measure('article.xsl', join(folder, 'article.xsl'), pages);
const xml = (page) => Buffer.from(serialize(article(page), { method: 'xml', 'omit-xml-declaration': 'yes' }));
const laidOut = pages.map((page, n) => saved(`${n}.xml`, `<layout>${xml(page)}</layout>`));
await measure('layout.xsl', join(folder, 'layout.xsl'), laidOut);
await measure('DocBook', join(docbook, 'html/docbook.xsl'), Array(8).fill(saved('article.xml', ARTICLE)));
