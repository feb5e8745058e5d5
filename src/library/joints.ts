import { SiteError } from '../diagnostic/site-error.js';
import { isDocument } from '../plugins/results.js';
import { Events } from './events.js';
import type { Bytes, Gives, Stage, Takes } from './stage.js';

const NOUNS: Readonly<Record<Takes | Gives, string>> = {
  nothing: 'nothing',
  tree: 'a tree',
  events: 'events',
  bytes: 'bytes',
  result: 'a result',
};

/** The stages that lead from what one stage gives to what the next takes. */
const ADAPTERS: Readonly<Record<string, string>> = {
  'bytes events': 'parse',
  'bytes tree': 'parse and asTree',
  'events tree': 'asTree',
  'events bytes': 'writeXml',
  'tree events': 'asEvents',
  'tree bytes': 'serialize',
};

const shown = (stage: Stage, index: number): string => `stage ${index + 1} (${stage.name})`;

/** Refuses stages that are not a starter, any transformers and a finisher, each taking what the one before gives. */
export function checkJoints(stages: readonly Stage[]): void {
  for (const [index, stage] of stages.entries()) {
    if (typeof stage?.execute !== 'function' || !(stage.takes in NOUNS) || !(stage.gives in NOUNS)) {
      throw new SiteError(`stage ${index + 1} is not a stage`, {
        hint: 'give what a function such as clean() or defineStage() returns; transform() makes one of a transformer',
      });
    }
    const before = stages[index - 1];
    if (stage.takes === (before?.gives ?? 'nothing') && before?.gives !== 'result') continue;
    const takes = `${shown(stage, index)} takes ${NOUNS[stage.takes]}`;
    if (!before)
      throw new SiteError(`${takes}, but a pipeline must begin with a starter, such as fromFile or generate`);
    const adapter = ADAPTERS[`${before.gives} ${stage.takes}`];
    throw new SiteError(`${takes}, but ${shown(before, index - 1)} gives ${NOUNS[before.gives]}`, {
      hint: adapter ? `put ${adapter} between them` : 'a starter can only be first, and a finisher only last',
    });
  }
  const last = stages.at(-1);
  if (last?.gives === 'result') return;
  const found = last ? `${shown(last, stages.length - 1)} gives ${NOUNS[last.gives]}` : 'there is no stage';
  throw new SiteError(`${found}, but a pipeline must end with a finisher, such as toFile`);
}

/** Refuses a value that is not what its stage says it gives. */
export function checkGiven(stage: Stage, index: number, value: unknown): void {
  const chunks = Object((value as Partial<Bytes> | undefined)?.chunks) as object;
  const fits = {
    tree: isDocument(value),
    events: value instanceof Events,
    bytes: !ArrayBuffer.isView(chunks) && (Symbol.asyncIterator in chunks || Symbol.iterator in chunks),
    result: true,
  };
  if (!fits[stage.gives]) throw new SiteError(`${shown(stage, index)} must give ${NOUNS[stage.gives]}, but did not`);
}
