import { SiteError } from '../diagnostic/site-error.js';
import type { PipelinePlan, ReaderPlan, Stage } from '../pipeline/plan.js';

type Ending = Pick<PipelinePlan, 'mimeType' | 'status'>;

/** The stages that routing has gathered so far. It refuses those that come in an impossible order. */
export class Draft {
  private generator: Stage<'generator'> | undefined;
  private readonly transformers: Stage<'transformer'>[] = [];

  /** The generator, if one was reached. */
  get start(): Stage<'generator'> | undefined {
    return this.generator;
  }

  generate(stage: Stage<'generator'>): void {
    this.refuseStarted('a second generator');
    this.generator = stage;
  }

  transform(stage: Stage<'transformer'>): void {
    this.started('a transformer');
    this.transformers.push(stage);
  }

  serialize(serializer: Stage<'serializer'>, ending: Ending): PipelinePlan {
    const generator = this.started('a serializer');
    return { kind: 'pipeline', generator, transformers: this.transformers, serializer, ...ending };
  }

  read(reader: Stage<'reader'>, ending: Ending): ReaderPlan {
    this.refuseStarted('a reader');
    return { kind: 'reader', reader, ...ending };
  }

  private started(what: string): Stage<'generator'> {
    if (this.generator) return this.generator;
    throw new SiteError(`${what} has nothing to work on`, { hint: 'put a map:generate or a map:aggregate before it' });
  }

  private refuseStarted(what: string): void {
    if (!this.generator) return;
    throw new SiteError(`${what} cannot follow a generator`, {
      hint: 'a pipeline is one generator, any transformers and a serializer, or else one reader',
      trail: [{ label: 'started at', location: this.generator.location }],
    });
  }
}
