import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { slowCompile } from '../../dist/xslt/slow-compile.js';
import { buildable } from '../support/build.js';
import { sitemap, stylesheet } from '../support/site.js';

const sheet = (select) =>
  stylesheet(`<xsl:template match="/"><p><xsl:value-of select="${select}"/></p></xsl:template>`, '2.0');
const match = (pattern, start, xsl) =>
  `<map:match pattern="${pattern}">${start}<map:transform src="${xsl}"/><map:serialize type="xml"/></map:match>`;
const from = (src) => `<map:generate src="${src}"/>`;
const twice = (src) => `<map:aggregate element="a"><map:part src="${src}1"/><map:part src="${src}2"/></map:aggregate>`;

const FILES = {
  'sitemap.xmap': sitemap(
    match('a.xml', from('cocoon:/part'), 'outer.xsl') +
      match('part', from('doc.xml'), 'inner.xsl') +
      match('b.xml', from('doc.xml'), 'faulty.xsl') +
      match('c.xml', from('absent.xml'), 'unreached.xsl') +
      match('loop*', twice('cocoon:/{0}'), 'unreached.xsl'),
  ),
  'doc.xml': '<doc>a b</doc>',
  'inner.xsl': sheet("tokenize(., ' ')[2]"),
  'outer.xsl': sheet('(., 1 to 2)'),
  'faulty.xsl': sheet('(1 to 2), unheard-of()'),
  'unreached.xsl': sheet('1 to 3'),
};

t.setTimeout(120_000);

t.test('the stylesheets of the pages that wait are compiled while the first one is', async (t) => {
  const site = buildable(t, FILES, { uris: ['a.xml', 'b.xml', 'c.xml', 'loop'], jobs: 2 });
  const folder = join(site.context, '.cocoon/cache/xslt');
  const compiled = () => (existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.sef')).length : 0);
  const compiledAtStart = [];
  slowCompile.on('start', () => compiledAtStart.push(compiled()));
  const { out, broken } = await site.build();

  t.same(compiledAtStart.slice(0, 2), [0, 0], 'the second starts before the first has ended');
  t.equal(compiled(), 2, 'one that no page reaches is left alone');
  t.match(out['a.xml'], '<p>b 1 2</p>');
  t.match(broken, [
    { uri: 'b.xml', problem: { message: 'unknown function unheard-of()' } },
    { uri: 'c.xml', problem: { status: 404 } },
    { uri: 'loop', problem: { limit: 'include-depth' } },
  ]);

  site.edit({ 'faulty.xsl': stylesheet('<xsl:template match="/"><p/></xsl:template>') });
  t.equal((await site.build({ jobs: 1 })).rendered, 1, 'no page has taken on what was read for another');
});
