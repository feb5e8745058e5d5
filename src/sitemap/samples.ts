import type { PatternPart } from '../pipeline/wildcard.js';
import { defaultName } from './frame.js';
import { statementsIn, type Match } from './nodes.js';
import type { Place } from './place.js';
import { plainText } from './template.js';
import { expand } from './variables.js';

/** Made-up text that stands for what a wildcard takes. It can be followed from a path into the names of sources. */
export interface Mark {
  readonly text: string;
  readonly slashes: boolean;
}

/** A path that a pattern matches, with a mark for each of its wildcards. */
export interface Sample {
  readonly path: string;
  readonly marks: readonly Mark[];
}

const MOST_SAMPLES = 1000;

/** Samples of the paths that the public matchers and mounts of a sitemap take. */
export async function samplesOf(place: Place): Promise<Sample[]> {
  const { sitemap, prefix } = place.frame;
  const bodies = [
    ...sitemap.pipelines.flatMap(({ internalOnly, body }) => (internalOnly ? [] : body)),
    ...[...sitemap.resources.values()].flat(),
  ];
  const samples: Sample[] = [];
  for (const statement of statementsIn(bodies)) {
    if (statement.kind === 'match') samples.push(...samplesOfShape(prefix, await shapeOf(statement, place)));
    // A mount is found even where the pattern around it cannot be run backwards.
    const folder = statement.kind === 'mount' ? plainText(statement.prefix)?.replace(/(?<=[^/])$/, '/') : undefined;
    if (folder !== undefined) samples.push(...samplesOfShape(prefix + folder, [{ kind: 'run', slashes: false }]));
  }
  return samples;
}

/** The shape of the paths that a match takes, where that can be told. */
export async function shapeOf(match: Match, place: Place): Promise<readonly PatternPart[] | undefined> {
  try {
    const { component } = await place.component('matcher', match.type ?? defaultName(place.frame, 'matcher'));
    return component.shape?.(await expand(match.pattern, { place }));
  } catch {
    // The pattern uses the variables of a match around it, or its matcher is one that only Java has.
    return undefined;
  }
}

function samplesOfShape(prefix: string, parts: readonly PatternPart[] | undefined): Sample[] {
  let paths = parts ? [prefix] : [];
  const marks: Mark[] = [];
  for (const part of parts ?? []) {
    let texts = part.kind === 'choice' ? part.choices : part.kind === 'text' ? [part.text] : [];
    if (part.kind === 'run') {
      texts = markTexts(marks.length)
        .filter((text) => part.accepts?.test(text) ?? true)
        .slice(0, 1);
      marks.push(...texts.map((text) => ({ text, slashes: part.slashes })));
    }
    paths = paths.flatMap((path) => texts.map((text) => path + text)).slice(0, MOST_SAMPLES);
  }
  return paths.map((path) => ({ path, marks }));
}

/** Texts that no file name holds: one each for a group of small letters, capitals and digits. */
function markTexts(number: number): string[] {
  const letters = `qzx${String.fromCharCode(97 + number)}xzq`;
  return [letters, letters.toUpperCase(), `70919${number}91907`];
}
