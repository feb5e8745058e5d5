import { located, reachedBy, type Location, type Step } from '../diagnostic/site-error.js';
import type { Door } from '../source/door.js';
import type { Awaitable, Opened } from '../source/sources.js';
import type { Document } from '../xml/tree.js';
import type { Components, Context } from './component.js';

export type StageKind = 'generator' | 'transformer' | 'serializer' | 'reader';

/** A component, ready to run for one request. */
export interface Stage<K extends StageKind = StageKind> {
  readonly component: Components[K];
  readonly context: Context;
  /** The name that the sitemap calls it by. */
  readonly type: string;
  /** What it reads, as far as the sitemap says. */
  readonly srcs: readonly string[];
  readonly location: Location;
  /** The match that holds it. */
  readonly runBy?: Step;
}

interface Ending {
  readonly mimeType?: string;
  readonly status?: number;
}

export interface PipelinePlan extends Ending {
  readonly kind: 'pipeline';
  readonly generator: Stage<'generator'>;
  readonly transformers: readonly Stage<'transformer'>[];
  readonly serializer: Stage<'serializer'>;
}

export interface ReaderPlan extends Ending {
  readonly kind: 'reader';
  readonly reader: Stage<'reader'>;
}

export interface RedirectPlan {
  readonly kind: 'redirect';
  readonly uri: string;
  readonly permanent: boolean;
  /** For a forward: the status that replaces its target's. */
  readonly status?: number;
}

/** What routing a request decides, before any of it runs. */
export type Plan = PipelinePlan | ReaderPlan | RedirectPlan;

/** Wraps the run of each stage, to time it or to look at its result. */
export type StageWatcher = <T extends Document | Opened>(stage: Stage, run: () => Awaitable<T>) => Awaitable<T>;

/** A plan's result. `html` is the tree behind it, where one of the `htmlSerializers` wrote it. */
export interface Ran extends Opened {
  readonly html?: Document;
}

/** The built-in serializers whose result is their input as HTML, so that its links can be found in the tree. */
export const htmlSerializers = new WeakSet<Components['serializer']>();

async function runStage<T extends Document | Opened>(
  stage: Stage,
  run: () => Awaitable<T>,
  watch?: StageWatcher,
): Promise<T> {
  try {
    (stage.context.sources as Door).resume();
    return await (watch ? watch(stage, run) : run());
  } catch (error) {
    const placed = located(error, stage.location);
    throw stage.runBy ? reachedBy(placed, stage.runBy) : placed;
  }
}

/** Runs a pipeline up to its serializer. */
export async function runToTree({ generator, transformers }: PipelinePlan, watch?: StageWatcher): Promise<Document> {
  let tree = await runStage(generator, () => generator.component.generate(generator.context), watch);
  for (const stage of transformers) {
    tree = await runStage(stage, () => stage.component.transform(tree, stage.context), watch);
  }
  return tree;
}

export async function runToBody(plan: PipelinePlan | ReaderPlan, watch?: StageWatcher): Promise<Ran> {
  let result: Opened;
  let html: Document | undefined;
  if (plan.kind === 'reader') {
    const { reader } = plan;
    result = await runStage(reader, () => reader.component.read(reader.context), watch);
  } else {
    const { serializer } = plan;
    const tree = await runToTree(plan, watch);
    result = await runStage(serializer, () => serializer.component.serialize(tree, serializer.context), watch);
    if (htmlSerializers.has(serializer.component)) html = tree;
  }
  const { body, type } = withType(result, plan.mimeType);
  return { body, type, html };
}

/** A result under the type that was declared for it, if any, with its own charset. */
export function withType(result: Opened, mimeType: string | undefined): Opened {
  if (!mimeType) return result;
  const charset = mimeType.includes(';') ? '' : (/;.*/.exec(result.type ?? '')?.[0] ?? '');
  return { body: result.body, type: mimeType + charset };
}
