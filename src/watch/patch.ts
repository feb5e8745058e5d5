import type { Builder, Built } from '../build/builder.js';
import { Destination } from '../build/destination.js';
import type { Output } from '../build/layout.js';
import { lockDestination } from '../build/lock.js';
import { outputBody } from '../build/output-body.js';
import type { Content, Page } from '../build/page.js';
import { publish } from '../build/publish.js';
import { WHOLE } from '../build/record.js';
import { Renderer } from '../build/render.js';
import type { Snapshot } from '../source/snapshot.js';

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
  for (const uri of crawled) pages.push(await renderer.render(uri));

  const unlock = lockDestination(settings.dest);
  try {
    if (!record.isCurrent()) return { pages: [], written: [], isComplete: false };
    const destination = new Destination(settings.dest, record, settings.part ?? WHOLE, isSource);
    const outputs: Output[] = [];
    let isComplete = crawled.length === uris.length;
    for (const page of pages) {
      const before = built.pages.get(page.uri);
      built.pages.set(page.uri, page);
      isComplete &&= before !== undefined && outlineOf(before) === outlineOf(page);
      if (page.result.kind !== 'content' || !isNamedAlike(before, page)) continue;
      for (const layout of layouts.filter(({ crawl }) => crawl.pages.has(page.uri))) {
        const output = layout.outputOf(page.uri, page.result, page.uri);
        const earlier = built.outputs.get(output.file);
        const isAlone = earlier?.uri === page.uri && !built.shared.has(output.file);
        // Where somebody has changed or removed this file, they may have done so to others.
        isComplete &&= isAlone && destination.isCurrent(earlier);
        if (isAlone) outputs.push(output);
      }
    }
    const { written, errors, lost } = publish(outputs, [], destination, (one) =>
      outputBody(one, cache.packs, settings.base),
    );
    for (const output of outputs) built.outputs.set(output.file, output);
    builder.unsaved = true;
    record.release();
    return { pages, written, isComplete: isComplete && errors.length + lost.length === 0 };
  } finally {
    unlock();
  }
}

function isNamedAlike(before: Page | undefined, page: Page): boolean {
  const naming = ({ result, queryRead }: Page): string =>
    JSON.stringify(result.kind === 'content' && [result.type, result.mimeEntries, queryRead]);
  return before !== undefined && naming(before) === naming(page);
}

/** All that a page means to the rest of a build. */
function outlineOf({ result, queryRead, warnings, extras }: Page): string {
  const shown = (content: Content): unknown => {
    const { type, mimeEntries, links, fragments, anchors, linkWarnings } = content;
    return [type, mimeEntries, links, fragments, anchors, linkWarnings];
  };
  const added = extras?.map(({ uri, content }) => [uri, content.body.digest, shown(content)]);
  return JSON.stringify([result.kind === 'content' ? shown(result) : result, queryRead, warnings, added]);
}
