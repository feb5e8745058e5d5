import type { Builder, Built } from '../build/builder.js';
import { Destination } from '../build/destination.js';
import type { Output } from '../build/layout.js';
import { lockDestination } from '../build/lock.js';
import { outputBody } from '../build/output-body.js';
import type { Page } from '../build/page.js';
import { publish } from '../build/publish.js';
import { WHOLE } from '../build/record.js';
import { Renderer } from '../build/render.js';
import { lockWork } from '../build/work-folder.js';
import { whileBusy } from '../diagnostic/busy.js';
import type { Snapshot } from '../source/snapshot.js';
import { absorb, keepsFile } from './ripple.js';

export interface Patched {
  readonly pages: readonly Page[];
  readonly written: readonly string[];
  /** Whether a whole build would have nothing to add: no other file, and nothing else to report. */
  readonly isComplete: boolean;
}

/** Renders a few pages and writes them to the files that the last build gave them, with no crawl. */
export async function patch(
  builder: Builder,
  built: Built,
  uris: readonly string[],
  snapshot: Snapshot,
  isSource: (path: string) => boolean,
): Promise<Patched> {
  const { site, settings, cache } = builder;
  const { layouts, record } = built;
  const renderer = new Renderer(site, snapshot, cache.packs, settings.base);
  const crawled = uris.filter((uri) => layouts.some(({ crawl }) => crawl.pages.has(uri)));
  const pages: Page[] = [];
  for (const uri of crawled) pages.push(await whileBusy(() => renderer.render(uri)));

  const unlocks = [lockWork(settings)];
  try {
    unlocks.push(lockDestination(settings.dest));
    if (!record.isCurrent()) return { pages: [], written: [], isComplete: false };
    const destination = new Destination(settings.dest, record, settings.part ?? WHOLE, isSource, snapshot.moment.time);
    const changes = pages.map((after) => ({ before: built.pages.get(after.uri) ?? after, after }));
    const outputs: Output[] = [];
    let isComplete = crawled.length === uris.length;
    for (const { uri, result } of changes.filter(keepsFile).map(({ after }) => after)) {
      for (const layout of layouts) {
        if (result.kind !== 'content' || !layout.crawl.pages.has(uri)) continue;
        const output = layout.outputOf(uri, result, uri);
        const earlier = built.outputs.get(output.file);
        const isAlone = earlier?.uri === uri && !built.shared.has(output.file);
        // Where somebody has changed or removed this file, they may have done so to others.
        isComplete &&= isAlone && destination.isCurrent(earlier);
        if (isAlone) outputs.push(output);
      }
    }
    const { written, errors, lost } = publish(outputs, [], destination, (one) =>
      outputBody(one, cache.packs, settings.base),
    );
    for (const output of outputs) built.outputs.set(output.file, output);
    for (const page of pages) built.pages.set(page.uri, page);
    builder.unsaved = true;
    record.release();
    isComplete &&= errors.length + lost.length === 0 && layouts.every((layout) => absorb(layout, changes, built.pages));
    return { pages, written, isComplete };
  } finally {
    for (const unlock of unlocks.reverse()) unlock();
  }
}
