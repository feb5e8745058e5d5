import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buildTree, defineTransformer, integer, textOf } from 'cocoon';
import { asTree, assemble, clean, defineStage, fromBytes, fromFile, generate, parse, pipeline } from 'cocoon/pipeline';
import { read, scaleImage, serialize, toBytes, toFile, transform, writeXml } from 'cocoon/pipeline';
import sharp from 'sharp';
import t from 'tap';
import { makeSite, stylesheet, writeFiles } from '../support/site.js';

const textFrom = async (tree, ...rest) =>
  String(
    (
      await tree
        .pipe(serialize('text'))
        .end(toBytes())
        .run(...rest)
    ).body,
  );
const doc = pipeline(generate('file', { src: 'doc.xml' }));
const saying = (body, version) =>
  stylesheet(`<xsl:param name="p"/><xsl:template match="/">${body}</xsl:template>`, version);

/** Runs three stages that note their calls. Those in `failing` throw. */
async function lifeOf(...failing) {
  const calls = [];
  const note = (call, more = '') => {
    calls.push(call + more);
    if (failing.includes(call)) throw new Error(call);
  };
  const stage = (name, takes, gives) =>
    defineStage({
      name,
      takes,
      gives,
      setup: () => (note(`setup ${name}`), name),
      execute: (_, __, state) => (note(`execute ${state}`), { chunks: [] }),
      finish: (state, failure) => note(`finish ${state}`, failure ? '!' : ''),
    });
  const whole = pipeline(stage('a', 'nothing', 'bytes'))
    .pipe(stage('b', 'bytes', 'bytes'))
    .end(stage('c', 'bytes', 'result'));
  await whole.run().catch((error) => calls.push(`threw ${error.message}`));
  return calls.join(', ');
}

t.test('every stage is set up, executed and finished, whatever fails', async (t) => {
  const [setUp, executed] = ['setup a, setup b, setup c', 'execute a, execute b'];
  t.equal(await lifeOf(), `${setUp}, ${executed}, execute c, finish c, finish b, finish a`);
  t.equal(await lifeOf('setup b'), 'setup a, setup b, finish a!, threw setup b');
  t.equal(
    await lifeOf('execute b', 'finish c'),
    `${setUp}, ${executed}, finish c!, finish b!, finish a!, threw execute b`,
  );
  t.equal(await lifeOf('finish b'), `${setUp}, ${executed}, execute c, finish c, finish b, finish a!, threw finish b`);
});

t.test('stages that do not fit are refused by name and position', async (t) => {
  const steps = (...names) => names.map((stage) => ({ stage, src: 'a' }));
  for (const [names, message, hint] of [
    [
      ['fromFile', 'transform'],
      'stage 2 (transform xslt) takes a tree, but stage 1 (fromFile) gives bytes',
      'parse and asTree',
    ],
    [['clean', 'toBytes'], 'stage 1 (clean) takes events, but a pipeline must begin with a starter'],
    [['fromFile', 'parse'], 'stage 2 (parse) gives events, but a pipeline must end with a finisher'],
    [['fromFile', 'toBytes', 'toBytes'], 'but stage 2 (toBytes) gives a result', 'a finisher only last'],
    [['fromFile', 'read', 'toBytes'], 'stage 2 (read resource) takes nothing', 'a starter can only be first'],
    [[], 'there is no stage'],
    [['fromFile', 'pars'], 'no stage is named "pars"; did you mean "parse"?'],
    [['constructor'], 'no stage is named "constructor"'],
  ]) {
    t.throws(() => assemble(steps(...names)), { problem: hint ? { message, hint } : { message } });
  }
  t.throws(() => assemble([{ stage: 'fromFile' }]), /needs a src/);
  t.throws(() => doc.pipe(clean).end(toBytes()), /stage 2 is not a stage/);
  const liar = defineStage({
    name: 'liar',
    takes: 'nothing',
    gives: 'bytes',
    execute: () => ({ chunks: Buffer.from('a') }),
  });
  await t.rejects(pipeline(liar).end(toBytes()).run(), /stage 1 \(liar\) must give bytes/);
});

t.test('a pipeline assembled by name runs, with stages of one’s own', async (t) => {
  const steps = [{ stage: 'say', src: '<a> <b/></a>' }, { stage: 'parse' }, { stage: 'clean' }];
  steps.push({ stage: 'writeXml', parameters: { 'omit-xml-declaration': true } }, { stage: 'toBytes' });
  t.equal(String((await assemble(steps, { say: ({ src }) => fromBytes(src) }).run()).body), '<a><b/></a>');
});

t.test('components are stages: stock ones, objects and plugin files', async (t) => {
  const { context } = makeSite(t, {
    'doc.xml': '<a>x</a>',
    'mark.ts': `import { buildTree, defineTransformer, textOf } from 'cocoon';
      export default defineTransformer({ transform: (input, { request }) =>
        buildTree('', (out) => out.element('a', {}, textOf(input) + (request.param('end') as string))) });`,
  });
  const repeat = defineTransformer({
    params: { times: integer('How often.') },
    transform: (input, { params }) => buildTree('', (out) => out.element('a', {}, textOf(input).repeat(params.times))),
  });
  const both = doc.pipe(transform(repeat, { parameters: { times: 3 } })).pipe(transform('./mark.ts'));
  t.equal(await textFrom(both, { context, uri: '/a?end=!' }), 'xxx!');
  await t.rejects(textFrom(doc.pipe(transform(repeat)), { context }), /"times" is missing/);
  await t.rejects(textFrom(doc.pipe(transform('xlst')), { context }), /did you mean "xslt"/);
  await t.rejects(textFrom(pipeline(generate(repeat)), { context }), /needs a generator .* given a transformer/);
  t.match(await doc.pipe(serialize('svgxml')).end(toBytes()).run({ context }), {
    type: 'image/svg+xml; charset=UTF-8',
  });
  t.same(readdirSync(context).sort(), ['doc.xml', 'mark.ts'], 'nothing is left in the folder');
});

t.test('a pipeline runs again and at once, and sees changed files', async (t) => {
  const { context } = makeSite(t, { 'doc.xml': '<a/>', 'a.xsl': saying('one <xsl:value-of select="$p"/>') });
  const run = (p) => textFrom(doc.pipe(transform('xslt', { src: 'a.xsl', parameters: { p } })), { context });
  t.same(await Promise.all([run(1), run(2), run(undefined)]), ['one 1', 'one 2', 'one ']);
  writeFiles(context, { 'a.xsl': saying('two') });
  t.equal(await run(1), 'two');
});

t.test('components read only inside the context, unless a folder is allowed', async (t) => {
  const { context, dest } = makeSite(t, { '../out/a.txt': 'outside' });
  const outside = pipeline(read('resource', { src: '../out/a.txt' })).end(toBytes());
  await t.rejects(outside.run({ context }), /outside the site/);
  t.same(await outside.run({ context, allow: [dest] }), { body: Buffer.from('outside'), type: 'text/plain' });
});

t.test('warnings and further files reach the hooks', async (t) => {
  const extra = defineTransformer({
    transform: (input, { reply }) => (reply.file({ href: 'more.txt', body: Buffer.from('more') }), input),
  });
  const { context } = makeSite(t, { 'doc.xml': '<a/>', 'a.xsl': saying('<xsl:message>hello</xsl:message>') });
  const both = doc.pipe(transform(extra)).pipe(transform('xslt', { src: 'a.xsl' }));
  const seen = [];
  const onWarning = ({ message }) => seen.push(message);
  await textFrom(both, { context }, { onWarning, onFile: ({ href }) => seen.push(href) });
  await textFrom(both, { context }, { onWarning });
  t.match(seen, ['more.txt', /hello/, /hello/, 'the file "more.txt" is dropped']);
});

t.test('an image is read, scaled and written', async (t) => {
  const png = await sharp({ create: { width: 40, height: 20, channels: 3, background: 'red' } })
    .png()
    .toBuffer();
  const { context } = makeSite(t, { 'a.png': png, 'b.png': 'not an image' });
  const scale = (from, parameters) =>
    pipeline(fromFile(from)).pipe(scaleImage(parameters)).end(toFile('small/a')).run({ context });
  const written = () => sharp(readFileSync(join(context, 'small/a'))).metadata();
  await scale('a.png', { width: 10 });
  t.has(await written(), { format: 'png', width: 10, height: 5 });
  await scale('a.png', { height: '50%', format: 'jpeg' });
  t.has(await written(), { format: 'jpeg', width: 20, height: 10 });
  await t.rejects(scale('b.png', { width: 10 }), /cannot convert the image "b.png"/);
  await t.rejects(scale('a.png', { format: 'bmp' }), /"format" is "bmp"/);
});

t.test('a run that fails leaves its file as it was', async (t) => {
  const { context } = makeSite(t, { 'in.xml': `<a>${'<b>text</b>\n'.repeat(20_000)}</c>`, 'out.xml': 'old' });
  const copy = (from, to) => pipeline(fromFile(from)).pipe(parse()).pipe(writeXml()).end(toFile(to)).run({ context });
  await t.rejects(copy('in.xml', 'out.xml'), { problem: { location: { uri: /in\.xml$/, line: 20_001 } } });
  await t.rejects(copy('none.xml', 'out.xml'), /no file ".*none.xml"/);
  await t.rejects(copy('in.xml', 'out.xml/a'), /cannot write .* a file stands where it needs a folder/);
  const lost = Object.assign(new Error('lost'), { code: 'ECONNRESET' });
  const broken = new Readable({ read: () => broken.destroy(lost) });
  t.equal(
    await pipeline(fromBytes(broken))
      .end(toFile('out.xml'))
      .run({ context })
      .catch((error) => error),
    lost,
  );
  t.same(readdirSync(context).sort(), ['in.xml', 'out.xml']);
  t.equal(readFileSync(join(context, 'out.xml'), 'utf8'), 'old');
});

t.test('a stream that a failed or stopped run was given is closed', async (t) => {
  const [unread, stalled] = [new Readable({ read() {} }), new Readable({ read() {} })];
  const treeOf = (stream) => pipeline(fromBytes(stream)).pipe(parse()).pipe(asTree());
  await t.rejects(textFrom(treeOf(unread).pipe(transform('none'))), /no transformer/);
  t.ok(unread.destroyed);
  const stopping = new AbortController();
  setTimeout(() => stopping.abort(), 50);
  await t.rejects(textFrom(treeOf(stalled), {}, { signal: stopping.signal }), { name: 'AbortError' });
  t.ok(stalled.destroyed);
});
