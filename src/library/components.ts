import { SiteError } from '../diagnostic/site-error.js';
import type { Components, Context, Generator, Reader, Serializer, Transformer } from '../pipeline/component.js';
import { withType, type StageKind } from '../pipeline/plan.js';
import { checked, DUTIES } from '../plugins/results.js';
import type { Configured } from '../sitemap/frame.js';
import type { Place } from '../sitemap/place.js';
import type { Opened } from '../source/sources.js';
import { chunksOf } from './bytes.js';
import { defineStage, type Bytes, type Stage, type StageContext } from './stage.js';
import { placeOf } from './surroundings.js';

export type Parameters = Readonly<Record<string, string | number | boolean | undefined>>;

/** What a sitemap's statement would give a component. */
export interface Use {
  readonly src?: string;
  readonly parameters?: Parameters;
}

interface Ready<K extends StageKind> {
  readonly component: Components[K];
  readonly context: Context;
  readonly mimeType?: string;
}

/** A generator as a starter. Like the other three, it takes a component, a stock name or a plugin's path from `./`. */
export function generate(type: string | Generator, use?: Use): Stage<'nothing', 'tree'> {
  return defineStage({
    name: nameOf('generate', type),
    takes: 'nothing',
    gives: 'tree',
    setup: (context) => ready('generator', type, use, context),
    execute: async (_, __, { component, context }) => checked(DUTIES.generator, await component.generate(context)),
  });
}

/** A reader as a starter. */
export function read(type: string | Reader, use?: Use): Stage<'nothing', 'bytes'> {
  return defineStage({
    name: nameOf('read', type),
    takes: 'nothing',
    gives: 'bytes',
    setup: (context) => ready('reader', type, use, context),
    async execute(_, { sources }, { component, context }) {
      const opened = checked(DUTIES.reader, await component.read(context));
      return bytesOf(opened, sources.resolve(context.src ?? ''));
    },
  });
}

/** A transformer of trees as a stage. */
export function transform(type: string | Transformer, use?: Use): Stage<'tree', 'tree'> {
  return defineStage({
    name: nameOf('transform', type),
    takes: 'tree',
    gives: 'tree',
    setup: (context) => ready('transformer', type, use, context),
    execute: async (tree, _, { component, context }) =>
      checked(DUTIES.transformer, await component.transform(tree, context)),
  });
}

/** A serializer as a stage. */
export function serialize(type: string | Serializer, use?: Use): Stage<'tree', 'bytes'> {
  return defineStage({
    name: nameOf('serialize', type),
    takes: 'tree',
    gives: 'bytes',
    setup: (context) => ready('serializer', type, use, context),
    async execute(tree, _, { component, context, mimeType }) {
      const opened = checked(DUTIES.serializer, await component.serialize(tree, context));
      return bytesOf(withType(opened, mimeType), tree.info.uri);
    },
  });
}

/** Parameters as a sitemap has them: as text, and without those that are `undefined`. */
export function asText(parameters: Parameters = {}): Record<string, string> {
  return Object.fromEntries(
    Object.entries(parameters).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
}

function nameOf(verb: string, type: unknown): string {
  return typeof type === 'string' ? `${verb} ${type}` : verb;
}

function bytesOf({ body, type }: Opened, uri: string): Bytes {
  return { chunks: chunksOf(body), uri, type };
}

/** Finds a component and checks its parameters, so that a mistake shows before any stage has run. */
async function ready<K extends StageKind>(
  kind: K,
  type: string | Components[K],
  { src, parameters }: Use = {},
  context: StageContext,
): Promise<Ready<K>> {
  const place = placeOf(context);
  const found = await configured(kind, type, place);
  return { ...found, context: place.contextFor(found, { src, parameters: asText(parameters) }) };
}

async function configured<K extends StageKind>(
  kind: K,
  type: string | Components[K],
  place: Place,
): Promise<Configured<K>> {
  if (typeof type === 'string') {
    if (!/^\.\.?\//.test(type)) return place.component(kind, type);
    return { component: await place.visit.exchange.library.load(kind, type, place.door), settings: {} };
  }
  if (type?.kind === kind) return { component: type, settings: {} };
  throw new SiteError(`this stage needs a ${kind} or its name${type?.kind ? `, but was given a ${type.kind}` : ''}`);
}
