import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { chainOf, type Declared, type Frame } from './frame.js';
import { statementsIn, type Body, type Input, type NamedPipeline, type Statement } from './nodes.js';

/** Statements with the frame that their sources resolve in. */
export interface Section {
  readonly body: Body;
  readonly frame: Frame;
}

type Role = 'start' | 'middle' | 'end';

/** The pipeline that `map:call pipeline` or `extends` names. Mounted sitemaps inherit them. */
export function namedPipeline(start: Frame, name: string, except?: NamedPipeline): Declared {
  const frames = chainOf(start);
  for (const frame of frames) {
    const pipeline = frame.sitemap.namedPipelines.get(name);
    if (pipeline && pipeline !== except) return { pipeline, frame };
  }
  const known = frames.flatMap(({ sitemap }) => [...sitemap.namedPipelines.keys()]).filter((one) => one !== name);
  throw new SiteError(`no ${except ? 'other ' : ''}pipeline is named "${name}"${didYouMean(name, known)}`, {
    location: except?.location,
  });
}

/** A pipeline with what it inherits: it replaces the generator, the transformers or the serializer that it names. */
export function withInherited(
  { pipeline, frame }: Declared,
  seen: readonly NamedPipeline[] = [],
): { sections: Section[]; inputs: Input[] } {
  const { body, inputs, location } = pipeline;
  if (pipeline.extends === undefined) return { sections: [{ body, frame }], inputs: [...inputs] };
  if (seen.includes(pipeline)) throw new SiteError('pipelines extend one another in a circle', { location });
  const parent = withInherited(namedPipeline(frame, pipeline.extends, pipeline), [...seen, pipeline]);
  const sections = (['start', 'middle', 'end'] as const).flatMap((role) => {
    const own = inRole([{ body, frame }], role);
    return own.length > 0 ? own : inRole(parent.sections, role);
  });
  return {
    sections,
    inputs: [...parent.inputs.filter(({ name }) => !inputs.some((one) => one.name === name)), ...inputs],
  };
}

function inRole(sections: readonly Section[], role: Role): Section[] {
  return sections
    .map(({ body, frame }) => ({ frame, body: body.filter((statement) => roleOf(statement) === role) }))
    .filter(({ body }) => body.length > 0);
}

/** A selector or an action has the role of the stages inside it. */
function roleOf(statement: Statement): Role {
  const kinds = statementsIn([statement]).map(({ kind }) => kind);
  if (kinds.includes('generator') || kinds.includes('aggregate')) return 'start';
  return kinds.includes('serializer') || kinds.includes('reader') ? 'end' : 'middle';
}
