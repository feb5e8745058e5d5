/*
 * Shows that cost grows with the job: each large case is built beside one a tenth of its size.
 *
 *   node bench/scale.js [case...]
 *
 * It needs 5 GB of free disk, and exits with 1 if ten times the job takes over 15 times the CPU time.
 */
import { closeSync, mkdirSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { cocoon, printTable, runMeasured, scratchFolder } from './measure.js';

const SITEMAP = `<map:sitemap xmlns:map="http://apache.org/cocoon/sitemap/1.0"><map:pipelines><map:pipeline>
  <map:match pattern="book.html"><map:generate src="book.xml"/><map:transform src="book.xsl"/><map:serialize type="html"/></map:match>
  <map:match pattern="listing.xml"><map:generate type="directory" src="files"/><map:serialize type="xml"/></map:match>
  <map:match pattern="files/*.html"><map:generate src="files/{1}.xml"/><map:serialize type="html"/></map:match>
  <map:match pattern="links.html"><map:generate src="links.xml"/><map:serialize type="html"/></map:match>
  <map:match pattern="to/*.html"><map:generate src="target.xml"/><map:serialize type="html"/></map:match>
  <map:match pattern="film.bin"><map:read src="film.bin"/></map:match>
</map:pipeline></map:pipelines></map:sitemap>`;

const STYLESHEET = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="section" match="section" use="@id"/>
  <xsl:template match="/"><html><body><xsl:apply-templates/></body></html></xsl:template>
  <xsl:template match="title"><h2 id="{../@id}"><xsl:number count="section"/>. <xsl:apply-templates/></h2></xsl:template>
  <xsl:template match="para"><p><xsl:apply-templates/></p></xsl:template>
  <xsl:template match="term"><em><xsl:apply-templates/></em></xsl:template>
  <xsl:template match="see"><a href="#{@to}"><xsl:value-of select="key('section', @to)/title"/></a></xsl:template>
</xsl:stylesheet>`;

const range = (count) => Array.from({ length: count }, (_, index) => index);
const SENTENCE = 'The quick brown fox jumps over the lazy dog, and then it rests a while. ';

function book(put, megabytes) {
  const para = `<para>${SENTENCE}<term>fox</term> ${SENTENCE}</para>\n`;
  const section = (n) =>
    `<section id="s${n}"><title>Part ${n}</title>${para.repeat(5)}<see to="s${n >> 1}"/></section>\n`;
  put(
    'book.xml',
    `<book>${range(Math.ceil((megabytes * 1e6) / section(1000).length))
      .map(section)
      .join('')}</book>`,
  );
  put('book.xsl', STYLESHEET);
}

function files(put, count) {
  for (const n of range(count)) put(`files/${n}.xml`, `<p>${n}</p>`);
}

function links(put, count) {
  put(
    'links.xml',
    `<html>${range(count)
      .map((n) => `<a href="to/${n}.html#here">${n}</a>`)
      .join('\n')}</html>`,
  );
  put('target.xml', '<html><a id="here" href="../links.html">back</a></html>');
}

function film(_, megabytes, folder) {
  const file = openSync(join(folder, 'film.bin'), 'w');
  for (const n of range(megabytes)) writeSync(file, Buffer.alloc(2 ** 20, n));
  closeSync(file);
}

/** `result` names a file that must have been written. */
const CASES = {
  document: { unit: 'MB', size: 50, make: book, args: ['book.html'], result: () => 'book.html' },
  listing: { unit: 'files', size: 100_000, make: files, args: ['listing.xml'], result: () => 'listing.xml' },
  all: {
    unit: 'files',
    size: 100_000,
    make: files,
    args: ['--all', '--include', 'files/**'],
    result: (size) => `files/${size - 1}.html`,
  },
  links: { unit: 'links', size: 100_000, make: links, args: ['links.html'], result: (size) => `to/${size - 1}.html` },
  reader: { unit: 'MB', size: 2200, make: film, args: ['film.bin'], result: () => 'film.bin' },
};

const folder = join(scratchFolder(), 'site');

function measure({ make, args, result }, size) {
  const put = (name, content) => writeFileSync(join(folder, name), content);
  mkdirSync(join(folder, 'files'), { recursive: true });
  put('sitemap.xmap', SITEMAP);
  make(put, size, folder);
  const [first, again] = [1, 2].map(() => runMeasured([...cocoon, 'build', '--strict', ...args], { cwd: folder }));
  statSync(join(folder, 'build/site', result(size)));
  rmSync(folder, { recursive: true });
  return { first, again };
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
const rows = names.flatMap((name) => {
  const { size, unit } = CASES[name];
  const [tenth, whole] = [size / 10, size].map((one) => ({ size: one, ...measure(CASES[name], one) }));
  const growth = whole.first.cpuSeconds / tenth.first.cpuSeconds;
  if (growth > 15) process.exitCode = 1;
  return [tenth, whole].map((one) => [
    name,
    `${one.size.toLocaleString('en')} ${unit}`,
    one.first.cpuSeconds.toFixed(1),
    one === whole ? `${growth.toFixed(1)}×` : '',
    Math.round(one.first.megabytes),
    one.again.cpuSeconds.toFixed(1),
  ]);
});
printTable([['case', 'size', 'CPU s', 'growth', 'peak MB', 'unchanged, CPU s'], ...rows]);
