import fc from 'fast-check';
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import t from 'tap';
import { build } from '../../dist/build/builder.js';
import { lockDestination } from '../../dist/build/lock.js';
import { watch } from '../../dist/watch/watch.js';
import { makeSite, readFiles, sitemap, stylesheet, writeFiles } from '../support/site.js';

const page = (text, ...links) => `<p>${text}${links.map((href) => `<a href="${href}"/>`).join('')}</p>`;
const skin = (mark) =>
  stylesheet(`<xsl:template match="/"><html>${mark}<xsl:copy-of select="*"/></html></xsl:template>`);

const SITE = {
  'sitemap.xmap': sitemap(`
    <map:match pattern=""><map:redirect-to uri="index"/></map:match>
    <map:match pattern="list"><map:generate type="directory" src="extra"/><map:transform src="list.xsl"/><map:serialize type="html"/></map:match>
    <map:match pattern="**"><map:generate src="pages/{1}.xml"/><map:transform src="skin.xsl"/><map:serialize type="html"/></map:match>`),
  'skin.xsl': skin('plain'),
  'list.xsl': stylesheet(
    '<xsl:template match="/"><html><xsl:for-each select="*/*/@name">[<xsl:value-of select="."/>]</xsl:for-each></html></xsl:template>',
  ),
  'extra/one.txt': '',
  'pages/index.xml': page('home', 'a', 'b', 'list'),
  'pages/a.xml': page('a'),
  'pages/b.xml': page('b'),
};

/** Starts watching. `after(change)` makes a change, and gives the next report or problem. */
async function watching(t, folders, hooks = {}) {
  const events = new EventEmitter();
  const seen = [];
  const note = (outcome) => events.emit('outcome', seen[seen.push(outcome) - 1]);
  const handle = watch(folders, { onBuild: note, onProblem: note, ...hooks });
  // Teardowns run last first, so this comes before the folder goes.
  t.teardown(() => handle.close());
  await handle.ready;
  const after = async (change) => {
    const next = once(events, 'outcome', { signal: AbortSignal.timeout(20_000) });
    if (typeof change === 'function') change();
    else writeFiles(folders.context, change);
    return (await next)[0];
  };
  return { after, seen, close: handle.close, file: (name) => readFiles(folders.dest)[name] };
}

/** Waits until the watched folder holds what a clean build writes. */
async function equalsClean(t, folders, name) {
  const clean = makeSite(t, {});
  await build({ ...folders, dest: clean.dest, work: clean.context, cache: false });
  const expected = readFiles(clean.dest);
  for (let tries = 0; tries < 1000 && !isDeepStrictEqual(readFiles(folders.dest), expected); tries++) await sleep(20);
  t.strictSame(readFiles(folders.dest), expected, name);
}

t.test('a save renders and writes only the pages that read the file', async (t) => {
  const folders = makeSite(t, SITE);
  const { after, file } = await watching(t, folders);
  const changed = [join(folders.context, 'pages/a.xml')];
  t.has(await after({ 'pages/a.xml': page('new') }), { ok: true, rendered: 1, written: ['a.html'], changed });
  t.match(file('a.html'), 'new');
  t.strictSame((await after({ 'extra/two.txt': 'x' })).written, ['list.html']);
  t.strictSame((await after({ 'skin.xsl': skin('bold') })).written.toSorted(), ['a.html', 'b.html', 'index.html']);
  t.has(await after({ 'unread.txt': 'x', 'pages/b.xml': page('again') }), { rendered: 1, written: ['b.html'] });
  t.notOk(existsSync(join(folders.dest, '.cocoon-lock')), 'the destination is free between builds');
});

t.test('new links are followed, and pages that nothing links to any more are removed', async (t) => {
  const folders = makeSite(t, { ...SITE, 'pages/c.xml': page('c') });
  const { after, file } = await watching(t, folders);
  const report = await after({ 'pages/index.xml': page('home', 'a', 'c', 'new/d', 'list') });
  t.has(report, { ok: false, removed: ['b.html'], broken: [{ uri: 'new/d' }] });
  t.match(file('index.html'), 'href="c.html"');
  t.has(await after({ 'pages/new/d.xml': page('d') }), { ok: true });
  t.match(file('index.html'), 'href="new/d.html"');
  await equalsClean(t, folders);
});

t.test('links and ids that come and go change what is reached and what is reported', async (t) => {
  const { after } = await watching(t, makeSite(t, SITE));
  const save = async (name, source) => {
    const { removed, warnings, broken } = await after({ [`pages/${name}.xml`]: source });
    return [removed, warnings.map(({ uri }) => uri), broken.flatMap(({ referrers }) => referrers)];
  };
  t.strictSame(await save('a', page('a', 'b#end')), [[], ['a'], []]);
  t.strictSame(await save('b', page('<i id="end"/>', 'a')), [[], [], []]);
  t.strictSame(await save('a', page('a', 'b#end', 'none')), [[], [], ['a']]);
  t.strictSame(await save('b', page('b', 'a', 'none')), [[], ['a'], ['a', 'b']]);
  t.strictSame(await save('index', page('home', 'a', 'list')), [[], ['a'], ['a', 'b']], 'a still leads to b');
  t.strictSame(
    await save('index', page('home', 'list')),
    [['a.html', 'b.html'], [], []],
    'they only lead to each other',
  );
});

t.test('a save by rename is one change, with no error on the way', async (t) => {
  const folders = makeSite(t, SITE);
  const { after, file } = await watching(t, folders);
  const source = join(folders.context, 'pages/a.xml');
  const overWithTemporary = () => {
    writeFileSync(`${source}.tmp`, page('first'));
    renameSync(`${source}.tmp`, source);
  };
  const afterMovingAway = () => {
    renameSync(source, `${source}~`);
    writeFileSync(source, page('second'));
  };
  for (const save of [overWithTemporary, afterMovingAway]) t.has(await after(save), { ok: true, written: ['a.html'] });
  t.match(file('a.html'), 'second');
});

t.test('a broken page, root sitemap or settings file is reported, and mending it is enough', async (t) => {
  const folders = makeSite(t, { ...SITE, 'sitemap.xmap': '<map:' });
  const { after, seen, file } = await watching(t, folders);
  t.match(seen, [{ location: { uri: /sitemap\.xmap$/ } }]);
  t.has(await after({ 'sitemap.xmap': SITE['sitemap.xmap'] }), { ok: true, files: 4 });
  t.has(await after({ 'pages/a.xml': '<p>' }), { ok: false, broken: [{ uri: 'a' }] });
  t.match(file('a.html'), '<p>a</p>', 'a page that fails keeps its file');
  t.has(await after({ 'pages/a.xml': page('mended') }), { ok: true });
  t.match(await after({ 'sitemap.xmap': '<map:' }), { location: { uri: /sitemap\.xmap$/ } });
  t.has(await after({ 'sitemap.xmap': SITE['sitemap.xmap'] }), { ok: true });
  t.match(await after({ 'cli.xconf': '<cocoon' }), { location: { uri: /cli\.xconf$/ } });
  await after({ 'cli.xconf': '<cocoon confirm-extensions="false"/>' });
  t.match(file('a'), 'mended');
  await equalsClean(t, folders);
});

t.test('files outside the site and behind symbolic links are watched once a page reads them', async (t) => {
  const folders = makeSite(t, { ...SITE, 'pages/b.xml': null, 'real/b.xml': page('b') });
  const outside = makeSite(t, { 'skin.xsl': skin('far') }).context;
  writeFiles(folders.context, { 'skin.xsl': stylesheet(`<xsl:import href="${outside}/skin.xsl"/>`) });
  symlinkSync('../real/b.xml', join(folders.context, 'pages/b.xml'));
  const { after, file } = await watching(t, { ...folders, allow: [outside] });
  await after(() => writeFiles(outside, { 'skin.xsl': skin('further') }));
  await after({ 'real/b.xml': page('linked') });
  t.match(file('b.html'), /further.*linked/s);
  await after(() => rmSync(outside, { recursive: true }));
  await after(() => writeFiles(outside, { 'skin.xsl': skin('back') }));
  t.match(file('a.html'), 'back');
});

t.test('a destination inside the site starts no build, and one that was removed is filled again', async (t) => {
  const { context } = makeSite(t, SITE);
  const folders = { context, dest: join(context, 'extra/out'), all: true };
  const { after, seen } = await watching(t, folders);
  t.strictSame((await after({ 'pages/unlinked.xml': page('u') })).written, ['unlinked.html']);
  rmSync(folders.dest, { recursive: true });
  t.equal((await after({ 'pages/a.xml': page('new') })).written.length, 5);
  await sleep(200);
  t.equal(seen.length, 3);
});

t.test('a change during a build is built next', async (t) => {
  const folders = makeSite(t, SITE);
  const onProgress = ({ uri }) => uri === 'list' && writeFiles(folders.context, { 'pages/a.xml': page('late') });
  const { file } = await watching(t, folders, { onProgress });
  await equalsClean(t, folders);
  t.match(file('a.html'), 'late');
});

t.test('other builds can use the destination, and go on from what was watched', async (t) => {
  const folders = makeSite(t, SITE);
  const { after, file, close } = await watching(t, folders);
  const unlock = lockDestination(folders.dest);
  t.match(await after({ 'pages/a.xml': page('waited') }), { message: /another build/ });
  t.has(await after(unlock), { written: ['a.html'] });
  await build({ ...folders, confirmExtensions: false });
  await after({ 'pages/b.xml': page('after') });
  await equalsClean(t, folders);
  await after({ 'pages/b.xml': page('last') });
  await close();
  t.has(await build(folders), { rendered: 0 });
  writeFiles(folders.context, { 'pages/index.xml': page('home', 'a', 'list') });
  t.has(await build(folders), { removed: ['b.html'] });
  t.notOk(file('b.html'));
});

t.test('a folder whose every page is built without --all gains its new pages', async (t) => {
  const styled = '<?xml-stylesheet type="text/xsl" href="skin.xsl"?><p/>';
  const { after } = await watching(t, makeSite(t, { 'skin.xsl': skin('plain'), 'index.xml': styled }));
  t.match((await after({ 'new.xml': styled })).written, [/^new\./]);
});

t.test('polling sees changes too', async (t) => {
  const { after } = await watching(t, { ...makeSite(t, SITE), poll: true });
  t.strictSame((await after({ 'pages/a.xml': page('polled') })).written, ['a.html']);
});

t.test('after any bursts of edits the folder equals a clean build', async (t) => {
  const name = fc.constantFrom('index', 'a', 'b', 'c', 'deep/d');
  const edit = fc.oneof(
    fc.tuple(name, fc.nat(9), fc.array(name, { maxLength: 3 })).map(([one, text, links]) => ({
      [`pages/${one}.xml`]: page(text, '/list', ...links.map((link) => `/${link}`)),
    })),
    fc.nat(9).map((text) => ({ 'pages/a.xml': page(text) })),
    fc.nat(9).map((mark) => ({ 'skin.xsl': skin(mark) })),
    fc.tuple(fc.nat(2), fc.option(fc.constant('x'), { freq: 2 })).map(([n, text]) => ({ [`extra/${n}.txt`]: text })),
  );
  const folders = makeSite(t, { ...SITE, 'pages/c.xml': page('c'), 'pages/deep/d.xml': page('d') });
  await watching(t, folders);
  for (const burst of fc.sample(fc.array(edit, { minLength: 1, maxLength: 4 }), { seed: 3, numRuns: 15 })) {
    for (const files of burst) writeFiles(folders.context, files);
    await equalsClean(t, folders, JSON.stringify(burst.flatMap(Object.keys)));
  }
  // As a switch of branches does, put another folder in the place of one.
  mkdirSync(join(folders.context, 'next'));
  writeFiles(folders.context, { 'next/index.xml': page('other', 'z'), 'next/z.xml': page('z'), pages: null });
  renameSync(join(folders.context, 'next'), join(folders.context, 'pages'));
  await equalsClean(t, folders);
  writeFiles(folders.context, { 'pages/z.xml': page('still watched') });
  await equalsClean(t, folders);
});

t.test('the command prints a line for each change, and Ctrl-C ends it cleanly', async (t) => {
  const { context, dest } = makeSite(t, SITE);
  const child = spawn(process.execPath, ['bin/cocoon.js', 'watch', '-c', context, '-d', dest]);
  t.teardown(() => child.kill());
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  const printed = async (text) => {
    while (!output.includes(text)) await once(child.stdout, 'data');
  };
  await printed('Watching');
  writeFiles(context, { 'pages/a.xml': page('new') });
  await printed('changed:');
  child.kill('SIGINT');
  t.strictSame(await once(child, 'close'), [0, null]);
  t.match(output, /^Built 4 files.*\nWatching.*\npages\/a\.xml changed: wrote a\.html, [\d.]+ m?s\n$/);
});
