import { checkJoints } from './joints.js';
import { runStages, type RunHooks } from './run.js';
import type { Carrier, Stage } from './stage.js';
import type { RunOptions } from './surroundings.js';

/** A pipeline so far, by what its last stage gives. Adding a stage makes a new one. */
export interface OpenPipeline<Out extends Carrier> {
  pipe<Next extends Carrier>(transformer: Stage<Out, Next>): OpenPipeline<Next>;
  end<Result>(finisher: Stage<Out, 'result', Result>): Pipeline<Result>;
}

/** A whole pipeline. It may be run any number of times, and at the same time. */
export interface Pipeline<Result> {
  run(options?: RunOptions, hooks?: RunHooks): Promise<Result>;
}

/** Begins a pipeline. */
export function pipeline<Out extends Carrier>(starter: Stage<'nothing', Out>): OpenPipeline<Out> {
  return opened([starter]);
}

function opened<Out extends Carrier>(stages: readonly Stage[]): OpenPipeline<Out> {
  return {
    pipe: (transformer) => opened([...stages, transformer]),
    end: (finisher) => pipelineOf([...stages, finisher]),
  };
}

/** The pipeline of some stages. It throws a `SiteError` if they do not fit together. */
export function pipelineOf<Result>(stages: readonly Stage[]): Pipeline<Result> {
  checkJoints(stages);
  return { run: (options = {}, hooks = {}) => runStages(stages, options, hooks) as Promise<Result> };
}
