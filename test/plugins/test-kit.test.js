import * as cocoon from 'cocoon';
import { runComponent } from 'cocoon/testing';
import t from 'tap';

const { buildTree, defineAction, defineGenerator, defineMatcher, defineSerializer, defineTransformer, text, textOf } =
  cocoon;

t.test('a component reads stand-in files, folders and URIs, and each read is reported', async (t) => {
  const count = defineGenerator({
    params: { suffix: text('The ending of the names to count.', '.xml') },
    async generate({ src, params, sources }) {
      const entries = (await sources.list(src)).filter(({ name }) => name.endsWith(params.suffix));
      const first = await sources.xml(entries[0].uri);
      const menu = await sources.derive('menu', (inner) => inner.text('cocoon:/menu'));
      const found = await sources.exists('context:/gone');
      return buildTree('', (out) =>
        out.element('count', { first: textOf(first), menu, found }, String(entries.length)),
      );
    },
  });
  const files = { 'notes/a b.xml': '<a>A</a>', 'notes/c.txt': '', 'notes/d/e.xml': '', 'cocoon:/menu': 'M' };
  const run = await runComponent(count, { src: 'notes', files });
  t.equal(run.text, '<count first="A" menu="M" found="false">1</count>');
  t.same(run.reads, ['notes', 'notes/a b.xml', 'cocoon:/menu', 'gone']);
  await t.rejects(runComponent(count, { src: 'other', files }), { problem: { status: 404 } });
  await t.rejects(runComponent(count, { src: import.meta.url, files }), /outside the site/);
});

t.test('a component gets its input and a stand-in request, and its reply is reported', async (t) => {
  const act = defineAction({
    act({ request, reply, sources }) {
      reply.header('x-seen', request.header('User-Agent'));
      reply.redirect(`${request.path}/${request.param('page')}`);
      sources.warn({ message: 'moved' });
      return { method: request.method() };
    },
  });
  const request = { uri: '/a%20b?page=2', method: 'POST', headers: { 'user-Agent': 'test' } };
  t.match(await runComponent(act, { request }), {
    value: { method: 'POST' },
    redirect: 'a b/2',
    headers: { 'x-seen': 'test' },
    warnings: [{ message: 'moved' }],
  });
  const serializer = defineSerializer({ serialize: (input) => ({ body: Buffer.from(textOf(input)) }) });
  t.equal((await runComponent(serializer, { input: '<a>é</a>' })).text, 'é');
  const matcher = defineMatcher({ match: (pattern, { parameters }) => ({ both: pattern + parameters.p }) });
  t.same((await runComponent(matcher, { input: 'a', parameters: { p: 'b' } })).value, { both: 'ab' });
});

t.test('a component that leaves a source open, or returns the wrong thing, fails its test', async (t) => {
  const running = (transform) =>
    runComponent(defineTransformer({ transform }), { input: '<a/>', files: { 'b.xml': '<b/>' } });
  const open = (name) => ({ message: `transform() left a source open: ${name}` });
  await t.rejects(
    running((input, { sources }) => (sources.xml('b.xml'), input)),
    open('b.xml'),
  );
  await t.rejects(
    running((input, { sources }) => (sources.at('cocoon:/').text('gone'), input)),
    open('cocoon:/gone'),
  );
  await t.rejects(
    running((input, { sources }) => (setTimeout(() => sources.xml('b.xml')), input)),
    open('b.xml'),
  );
  await t.rejects(
    running(() => '<a/>'),
    /returned a string/,
  );
  t.equal((await running((input, { sources }) => sources.xml('b.xml'))).text, '<b/>');
});
