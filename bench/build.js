// Cold builds beside Apache Cocoon's, growth with the size of the site, and start-up.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Parser } from 'htmlparser2';
import { cocoon, inTurns, printTable, run, runMeasured, scratchFolder } from './measure.js';
import { writeSite } from './site.js';

const USAGE = `npm run bench -- [--apache-cocoon COMMAND] [--docbook FOLDER] [--site FOLDER[,saxon][,ARG...]]... [--rounds N]

  --apache-cocoon  the peer. It is run as: COMMAND SITE OUT -e no URI..., with XSLT=xalan or XSLT=saxon
  --docbook        the DocBook stylesheets, to time warm transforms beside xsltproc
  --site           build these sites, with these start URIs and options, in place of the generated ones`;

const { values: flags } = parseArgs({
  options: {
    'apache-cocoon': { type: 'string' },
    docbook: { type: 'string' },
    site: { type: 'string', multiple: true },
    rounds: { type: 'string', default: '3' },
    help: { type: 'boolean' },
  },
});
const scratch = scratchFolder();
const [ours, theirs, work] = ['ours', 'theirs', 'work'].map((name) => join(scratch, name));
const rounds = Number(flags.rounds);
const seconds = (value) => `${value.toFixed(2)} s`;

function coldBuild({ folder, uris }, runner = run) {
  for (const path of [ours, work]) rmSync(path, { recursive: true, force: true });
  // Real sites have broken links of their own.
  return runner([...cocoon, 'build', '-c', folder, '-d', ours, '-w', work, '-e', 'no', ...uris], { statuses: [0, 1] });
}

function peerBuild({ folder, uris, xslt }) {
  rmSync(theirs, { recursive: true, force: true });
  const options = { statuses: [0, 1], env: { ...process.env, XSLT: xslt } };
  return run([flags['apache-cocoon'], folder, theirs, '-e', 'no', ...uris], options);
}

/** A file as what a reader gets: markup as its tags and words, less the charset and white space; else its bytes. */
function essenceOf(path) {
  const bytes = readFileSync(path);
  if (!/^\s*</.test(bytes.toString('latin1', 0, 100))) return bytes.toString('base64');
  const isLatin = /(charset|encoding)="?iso-8859-1/i.test(bytes.toString('latin1', 0, 1000));
  let essence = '';
  const onopentag = (name, attributes) => {
    if (name !== 'meta')
      essence += `<${name} ${Object.keys(attributes)
        .filter((key) => !key.startsWith('xmlns'))
        .sort()}>`;
  };
  new Parser({ onopentag, ontext: (text) => (essence += text.replace(/\s+/g, '')) }).end(
    bytes.toString(isLatin ? 'latin1' : 'utf8'),
  );
  return essence;
}

/** How many of the peer's files were written alike. */
function agreement() {
  const filesIn = (folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(folder, join(entry.parentPath, entry.name)));
  const [own, files] = [new Set(filesIn(ours)), filesIn(theirs)];
  const alike = files.filter((file) => own.has(file) && essenceOf(join(ours, file)) === essenceOf(join(theirs, file)));
  return { alike: alike.length, all: files.length };
}

function compareBuilds(sites) {
  const rows = sites.map((site) => {
    if (!flags['apache-cocoon'])
      return [site.name, seconds(inTurns(rounds, () => coldBuild(site).seconds)[0]), '', '', ''];
    const [own, peer] = inTurns(
      rounds,
      () => coldBuild(site).seconds,
      () => peerBuild(site).seconds,
    );
    const { alike, all } = agreement();
    if (all === 0 || (site.isGenerated && alike < all)) process.exitCode = 1;
    return [site.name, seconds(own), seconds(peer), (peer / own).toFixed(1), `${alike} of ${all}`];
  });
  printTable([['cold build', 'cocoon', 'Apache Cocoon', 'times as fast', 'files alike'], ...rows]);
}

function generated(name, pages, version, xslt) {
  const folder = join(scratch, name.replace(/\W+/g, '-'));
  writeSite(folder, pages, version);
  return { name, folder, xslt, uris: ['index.html'], isGenerated: true };
}

/** A stylesheet that uses a function of its own is beyond our compiler, and goes to saxon-js. */
function forcedThroughSaxon(site) {
  const own = '<xsl:function xmlns:f="urn:bench" name="f:none"/></xsl:stylesheet>';
  for (const path of ['article.xsl', 'layout.xsl'].map((name) => join(site.folder, name))) {
    writeFileSync(path, readFileSync(path, 'utf8').replace('</xsl:stylesheet>', own));
  }
  return site;
}

function compareSizes(small, large) {
  const [a, b] = [small, large].map((site) => coldBuild(site, runMeasured));
  const row = (name, key, unit) => [
    name,
    `${a[key].toFixed(1)} ${unit}`,
    `${b[key].toFixed(1)} ${unit}`,
    (b[key] / a[key]).toFixed(1),
  ];
  printTable([
    ['growth', '2,000 pages', '20,000 pages', 'ratio'],
    row('time', 'seconds', 's'),
    row('peak memory', 'megabytes', 'MB'),
  ]);
}

function compareStart() {
  const [own, bare] = inTurns(
    15,
    () => run([...cocoon, '--version']).seconds,
    () => run([process.execPath, '-e', '0']).seconds,
  );
  printTable([
    ['start-up', 'cocoon --version', 'node -e 0', 'ratio'],
    ['time', ...[own, bare].map((time) => `${Math.round(time * 1000)} ms`), (own / bare).toFixed(1)],
  ]);
}

if (flags.help) {
  console.log(USAGE);
} else if (flags.site) {
  const siteOf = ([folder, ...rest]) => {
    const xslt = rest[0] === 'saxon' ? rest.shift() : 'xalan';
    return { name: basename(folder), folder: resolve(folder), xslt, uris: rest.length > 0 ? rest : ['index.html'] };
  };
  compareBuilds(flags.site.map((site) => siteOf(site.split(','))));
} else {
  const small = generated('2,000 pages, XSLT 1.0', 2000, '1.0', 'xalan');
  const marked = generated('2,000 pages, XSLT 2.0', 2000, '2.0', 'saxon');
  compareBuilds([small, marked, forcedThroughSaxon(generated('the same, through saxon-js', 2000, '2.0', 'saxon'))]);
  compareSizes(small, generated('large', 20_000, '1.0', 'xalan'));
  compareStart();
  if (flags.docbook)
    run([process.execPath, join(import.meta.dirname, 'transform.js'), flags.docbook], { stdio: 'inherit' });
}
