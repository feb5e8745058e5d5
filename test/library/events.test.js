import { Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { nameOf, textOf } from 'cocoon';
import { asEvents, asTree, atEnd, atPair, atStart, clean, defineStage, Events, fromBytes } from 'cocoon/pipeline';
import { fromFile, generate, include, inSubtree, parse, pipeline, pullStage, pushStage } from 'cocoon/pipeline';
import { serialize, toBytes, toStream, transform, writeXml } from 'cocoon/pipeline';
import fc from 'fast-check';
import t from 'tap';
import { makeSite } from '../support/site.js';

const BARE = { 'omit-xml-declaration': 'yes' };
const I = 'xmlns:i="http://apache.org/cocoon/include/1.0"';
const textFrom = async (bytes, options) => String((await bytes.end(toBytes()).run(options, { onWarning() {} })).body);
const eventsFrom = (content) => pipeline(fromBytes(content)).pipe(parse());
const through = (content, ...stages) =>
  textFrom(stages.reduce((so, stage) => so.pipe(stage), eventsFrom(content)).pipe(writeXml(BARE)));
const pulled = pullStage('pulled', (reader) => reader);
const pushed = pushStage('pushed', () => ({}));

/** The parser looks at a document's first bytes as one, so pieces count only after this. */
const LEAD = `<?xml version="1.0"?>${' '.repeat(2000)}`;
async function* inPieces(xml, size) {
  const bytes = Buffer.from(xml);
  yield Buffer.from(LEAD);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('a', 'p:b'),
      fc.constantFrom('', ' x="1&amp;é"', ' xmlns="urn:d" p:y="2"', ' xml:space="preserve"', ' xml:space="default"'),
      fc.array(tie('node'), { maxLength: 5 }),
    )
    .map(([name, attributes, content]) => `<${name} xmlns:p="urn:p"${attributes}>${content.join('')}</${name}>`),
  node: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(' ', '\n ', 'é😀', '&lt;', '<!--c-->', '<?p v?>', '<![CDATA[ ]]>'),
    tie('element'),
  ),
}));

t.test('push, pull and trees carry a document alike, wherever its chunks end', async (t) => {
  const property = fc.asyncProperty(element, fc.integer({ min: 1, max: 9 }), async (xml, size) => {
    const asOneTree = await textFrom(
      eventsFrom(xml)
        .pipe(asTree())
        .pipe(serialize('xml', { parameters: BARE })),
    );
    const mixed = await through(inPieces(xml, size), pulled, pushed, pulled, asTree(), asEvents(), pushed);
    return mixed === asOneTree && (await through(inPieces(xml, size), clean())) === (await through(xml, clean()));
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 60 }));
  t.equal(await through('<!DOCTYPE a><a/>', pulled, pushed, clean(), asTree(), asEvents()), '<!DOCTYPE a>\n<a/>');
});

t.test('clean drops comments and white space, but not that of text or under xml:space', async (t) => {
  t.equal(
    await through('<!--c--><a>\n <b> x <!--c--> </b> <c>\u00a0</c> <?p?>\t</a>', clean()),
    '<a><b> x  </b><c>\u00a0</c><?p?></a>',
  );
  t.equal(
    await through('<a> <b xml:space="preserve"> <c> </c><d xml:space="default"> </d> </b> </a>', clean()),
    '<a><b xml:space="preserve"> <c> </c><d xml:space="default"/> </b></a>',
  );
});

t.test('a push stage may add to the end, and a class’s methods keep their object', async (t) => {
  class Counter {
    count = 0;
    constructor(out) {
      this.out = out;
    }
    comment() {
      this.count++;
    }
    end() {
      this.out.comment(`${this.count}`);
    }
  }
  t.equal(
    await through(
      '<a><!--x--><!--y--></a>',
      pushStage('count', (out) => new Counter(out)),
    ),
    '<a/><!--2-->',
  );
});

t.test('a reader peeks, joins text, keeps its place after a loop and reads an element whole', async (t) => {
  const reading = async (events) => {
    const reader = events.reader();
    for await (const event of reader) if (event.kind === 'start') break;
    t.equal(await reader.peek(), await reader.peek());
    t.same(await reader.next(), { kind: 'text', value: 'one & two' });
    const whole = await reader.element(await reader.next());
    t.same([whole.name.local, whole.attributes[0].value, textOf(whole)], ['b', '1', 'xy']);
    t.same(await reader.next(), { kind: 'end', name: nameOf('a') });
    t.same([await reader.peek(), await reader.next()], [undefined, undefined]);
  };
  const finisher = defineStage({ name: 'reading', takes: 'events', gives: 'result', execute: reading });
  await eventsFrom(inPieces('<a>one &amp; two<b n="1">x<b>y</b></b></a>', 1)).end(finisher).run();
});

t.test('navigators find tags and subtrees by name, namespace and attributes', async (t) => {
  const found = async (navigator) => {
    const execute = async (events) => {
      let marks = '';
      for await (const event of events.reader()) {
        if (navigator(event)) marks += event.value ?? `<${event.kind === 'end' ? '/' : ''}${event.name.qualified}>`;
      }
      return marks;
    };
    const xml = '<r>1<a k="v">2<a>3</a><b/></a>4<n:a xmlns:n="urn:n" k="w">5</n:a></r>';
    return eventsFrom(xml)
      .end(defineStage({ name: 'found', takes: 'events', gives: 'result', execute }))
      .run();
  };
  t.equal(await found(atStart('a')), '<a><a><n:a>');
  t.equal(await found(atStart({ name: 'a', namespace: '' })), '<a><a>');
  t.equal(await found(atEnd({ attributes: { k: 'w' } })), '</n:a>');
  t.equal(await found(atPair({ name: 'a', attributes: { k: 'v' } })), '<a></a>');
  t.equal(await found(inSubtree('a')), '<a>2<a>3</a><b></b></a><n:a>5</n:a>');
});

t.test('events that make no document are refused', async (t) => {
  const giving = (...events) =>
    textFrom(
      pipeline(
        defineStage({ name: 'own', takes: 'nothing', gives: 'events', execute: () => Events.from(events) }),
      ).pipe(writeXml(BARE)),
    );
  const [start, end] = [
    { kind: 'start', name: nameOf('a'), attributes: [] },
    { kind: 'end', name: nameOf('a') },
  ];
  t.equal(await giving(start, { kind: 'text', value: '<' }, end), '<a>&lt;</a>');
  await t.rejects(giving(start), /<a> was never ended/);
  await t.rejects(giving(end), /never started/);
  await t.rejects(giving('<a/>'), /is not an event/);
  await t.rejects(textFrom(eventsFrom('<a/>').pipe(writeXml({ indent: 'yes' }))), /does not indent/);
});

t.test('a streamed document reads its DTD through the resolver', async (t) => {
  const { context } = makeSite(t, {
    'a.xml': '<!DOCTYPE a SYSTEM "a.dtd"><a>&who;</a>',
    'a.dtd': '<!ENTITY who "moth">',
    'b.xml': '<!DOCTYPE a [<!ENTITY who SYSTEM "../secret.txt">]><a>&who;</a>',
    '../secret.txt': 'secret',
  });
  const copy = (path) => textFrom(pipeline(fromFile(path)).pipe(parse()).pipe(writeXml(BARE)), { context });
  t.match(await copy('a.xml'), '<a>moth</a>');
  await t.rejects(copy('b.xml'), /outside the site/);
});

t.test('include gives what the stock transformer gives', async (t) => {
  const { context } = makeSite(t, {
    'doc.xml': `<a ${I}><i:include src="in/b.xml"/>, <i:include src="in/c.xml" strip-root="true"/>,
      <i:include src="in/c.xml" parse="text"/> <i:include src="none.xml"><i:fallback>none</i:fallback></i:include></a>`,
    'in/b.xml': `<!DOCTYPE b><!--b--><b><i:include ${I} src="c.xml"/></b>`,
    'in/c.xml': '<c>text</c>',
    'loop.xml': `<a ${I}><i:include src="loop.xml"/></a>`,
    'lost.xml': `<a ${I}>\n<i:include src="none.xml"/></a>`,
    'out.xml': `<a ${I}><i:include src="../secret.xml"/></a>`,
    '../secret.xml': '<secret/>',
  });
  const streamed = (path, recursive) =>
    textFrom(pipeline(fromFile(path)).pipe(parse()).pipe(include({ recursive })).pipe(writeXml(BARE)), { context });
  for (const recursive of [false, true]) {
    const stock = pipeline(generate('file', { src: 'doc.xml' })).pipe(
      transform('include', { parameters: { recursive } }),
    );
    t.equal(
      await streamed('doc.xml', recursive),
      await textFrom(stock.pipe(serialize('xml', { parameters: BARE })), { context }),
    );
  }
  t.match(await streamed('doc.xml', true), /^<a><!--b--><b><c[^>]*>text<\/c><\/b>, text,/);
  await t.rejects(streamed('loop.xml', true), /includes itself/);
  await t.rejects(streamed('lost.xml'), {
    problem: { message: 'no file "none.xml"', location: { uri: /lost/, line: 2 } },
  });
  await t.rejects(streamed('out.xml'), /outside the site/);
});

t.test('event stages read no faster than the finisher writes, and close their source when stopped', async (t) => {
  let chunks = 0;
  let closed = 0;
  async function* endless() {
    try {
      yield Buffer.from('<a>');
      for (; ; chunks++) yield Buffer.from(`<b>${'x'.repeat(1000)}</b>`.repeat(64));
    } finally {
      closed++;
    }
  }
  const stopping = new AbortController();
  const full = new Promise((resolve) => {
    const stalled = new Writable({ write: () => resolve() });
    const bytes = eventsFrom(endless()).pipe(clean()).pipe(pulled).pipe(include()).pipe(pushed).pipe(writeXml());
    stopping.run = bytes.end(toStream(stalled)).run({}, { signal: stopping.signal });
  });
  await full;
  await setTimeout(50);
  t.ok(chunks < 20, `${chunks} chunks were read`);
  stopping.abort();
  await t.rejects(stopping.run, { name: 'AbortError' });
  t.equal(closed, 1);

  const first = pullStage('first', async function* (reader) {
    await reader.next();
    yield await reader.element(await reader.next());
  });
  t.match(await through(endless(), first), /^<b>x+<\/b>$/);
  t.equal(closed, 2, 'a stage that stops reading closes it too');
});
