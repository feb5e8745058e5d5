import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { flag, valuesOf } from '../pipeline/params.js';
import { asEvents, asTree, parse, writeXml } from './adapters.js';
import { fromFile, toBytes, toFile } from './bytes.js';
import { clean } from './clean.js';
import { asText, generate, read, serialize, transform, type Use } from './components.js';
import { scaleImage } from './image.js';
import { include } from './include.js';
import { pipelineOf, type Pipeline } from './pipeline.js';
import type { Stage } from './stage.js';

/** A stage as data. `type` names the component of `generate`, `read`, `transform` and `serialize`. */
export interface Step extends Use {
  readonly stage: string;
  readonly type?: string;
}

type Makers = Readonly<Record<string, (step: Step) => Stage>>;

const STOCK: Makers = {
  fromFile: (step) => fromFile(pathOf(step)),
  generate: (step) => generate(step.type ?? 'file', step),
  read: (step) => read(step.type ?? 'resource', step),
  transform: (step) => transform(step.type ?? 'xslt', step),
  serialize: (step) => serialize(step.type ?? 'html', step),
  parse,
  asTree,
  asEvents,
  clean,
  include: ({ parameters }) => include(valuesOf({ recursive: flag('', false) }, (name) => asText(parameters)[name])),
  writeXml: ({ parameters }) => writeXml(parameters),
  scaleImage: ({ parameters = {} }) => scaleImage(parameters),
  toFile: (step) => toFile(pathOf(step)),
  toBytes,
};

/** A pipeline from the names of its stages, stock or `own`. It throws a `SiteError` if they do not fit together. */
export function assemble(steps: readonly Step[], own: Makers = {}): Pipeline<unknown> {
  const makers = new Map(Object.entries({ ...STOCK, ...own }));
  return pipelineOf(
    steps.map((step) => {
      const name = String(step?.stage);
      const make = makers.get(name);
      if (!make) throw new SiteError(`no stage is named "${name}"${didYouMean(name, makers.keys())}`);
      return make(step);
    }),
  );
}

function pathOf({ stage, src }: Step): string {
  if (src === undefined) throw new SiteError(`the stage ${stage} needs a src`);
  return src;
}
