// A program that uses the package's types. It is compiled, and never run.
import { build, createHandler, defineTransformer, integer, serve, SiteError, watch, type BuildReport } from 'cocoon';
import { asEvents, asTree, atStart, clean, defineStage, fromFile, generate, parse, pipeline } from 'cocoon/pipeline';
import { pullStage, pushStage, scaleImage, serialize, toBytes, toFile, transform, writeXml } from 'cocoon/pipeline';
import { runComponent } from 'cocoon/testing';

const report: BuildReport = await build({ context: 'site', strict: true }, { onProgress: console.log });
if (!report.ok) throw new SiteError(report.broken[0]?.problem.message ?? 'failed');
await (await watch({ poll: true }, { onBuild: ({ changed }) => console.log(changed.length) })).close();
await (await serve({ port: 0 })).close();
export const response: Response = await (await createHandler())(new Request('http://localhost/'));
// @ts-expect-error: no such option
await build({ contextDir: 'site' });

const plugin = defineTransformer({
  params: { depth: integer('How deep.', 2) },
  transform: (input, { params }) => (params.depth.toFixed(), input),
});
await runComponent(plugin, { input: '<a/>' });

const upper = pushStage('upper', (out) => ({ text: (value) => out.text(value.toUpperCase()) }));
const titles = pullStage('titles', async function* (reader) {
  const isTitle = atStart('title');
  for await (const event of reader) if (event.kind === 'start' && isTitle(event)) yield await reader.element(event);
});
const count = defineStage({
  name: 'count',
  takes: 'tree',
  gives: 'result',
  setup: () => ({ started: Date.now() }),
  execute: (tree) => tree.children.length,
  finish: ({ started }, failure) => console.log(Date.now() - started, failure?.error),
});

const events = pipeline(fromFile('a.xml')).pipe(parse()).pipe(clean()).pipe(upper).pipe(titles);
const tree = events.pipe(asTree()).pipe(transform(plugin));
export const children: number = await tree.end(count).run();
export const body: Buffer = (await tree.pipe(asEvents()).pipe(writeXml()).end(toBytes()).run()).body;
pipeline(fromFile('a.png'))
  .pipe(scaleImage({ width: 10, format: 'webp' }))
  .end(toFile('a.webp'));

// @ts-expect-error: a tree does not go into a stage that takes events
pipeline(generate('file')).pipe(clean());
// @ts-expect-error: events do not go into a stage that takes a tree
events.pipe(serialize('xml'));
// @ts-expect-error: events do not go into a stage that takes bytes
events.pipe(scaleImage({ width: 10 }));
// @ts-expect-error: a tree does not go into a finisher that takes bytes
tree.end(toFile('a.xml'));
// @ts-expect-error: a transformer does not start a pipeline
pipeline(clean());
// @ts-expect-error: a starter does not stand in the middle
events.pipe(fromFile('b.xml'));
// @ts-expect-error: a finisher does not stand in the middle
tree.pipe(count);
// @ts-expect-error: a transformer does not end a pipeline
events.end(writeXml());
// @ts-expect-error: a pipeline without a finisher does not run
events.run();
// @ts-expect-error: a transformer is no generator
generate(plugin);
// @ts-expect-error: the result is the finisher's
export const wrong: string = await tree.end(count).run();
// @ts-expect-error: a stage gives what it says
defineStage({ name: 'liar', takes: 'tree', gives: 'events', execute: (input) => input });
