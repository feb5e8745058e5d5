import styledReader, { transformerContextFor } from '../components/readers/xml-stylesheet.js';
import xslt from '../components/transformers/xslt.js';
import { problemOf, SiteError, type Location } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { srcOf, type Kind, type Variables } from '../pipeline/component.js';
import { valuesOf } from '../pipeline/params.js';
import { defaultName, type Configured, type Declared } from '../sitemap/frame.js';
import { withInherited } from '../sitemap/named-pipeline.js';
import type { Use } from '../sitemap/nodes.js';
import type { Place } from '../sitemap/place.js';
import type { Findings } from './findings.js';
import { guess, isKnown } from './guess.js';
import { adviceFor } from './java-advice.js';
import type { Role, Srcs } from './srcs.js';
import type { Stylesheets } from './stylesheets.js';

/** A statement's component, unless it is a pipeline, and its parameters as far as they can be guessed. */
export interface Used {
  readonly found?: Configured<Kind>;
  readonly given: Variables;
}

/** Checks what every statement that uses a component has: a type, parameters and a `src`. */
export class Uses {
  /** The statements whose parameters' names are still to be compared with what takes them. */
  private readonly passing: { use: Use; declared: readonly string[]; stylesheets: readonly string[] }[] = [];

  constructor(
    private readonly findings: Findings,
    private readonly srcs: Srcs,
    private readonly stylesheets: Stylesheets,
  ) {}

  async check(kind: Kind, use: Use, place: Place): Promise<Used> {
    const named = await lookUp(kind, use, place);
    const found = 'component' in named ? named : undefined;
    const given: Record<string, string> = {};
    for (const [name, value] of use.parameters) given[name] = await guess(value, place);
    const declared = 'pipeline' in named ? withInherited(named).inputs.map(({ name }) => name) : params(named, given);
    const role = roleOf(kind, found);
    const { src, location } = use;
    const uris = role && src ? await this.srcs.check(await guess(src, place), role, place.door, location) : [];
    for (const uri of uris) {
      if (role === 'code') await this.stylesheets.add(place.contextFor(found!, { src: uri }), place.door, location);
      if (role === 'styled') await this.findings.attempt({ uri }, () => this.styledFile(uri, found!, place));
    }
    this.passing.push({ use, declared, stylesheets: role === 'code' ? uris : [] });
    return { found, given };
  }

  /** Warns of parameters that are a letter or two from one that is taken. It waits for the stylesheets to compile. */
  async finish(): Promise<void> {
    for (const { use, declared, stylesheets } of this.passing) {
      const ofStylesheets = await this.stylesheets.paramsOf(stylesheets);
      if (!ofStylesheets) continue;
      const taken = [...declared, ...ofStylesheets];
      const unset = taken.filter((name) => !use.parameters.has(name));
      for (const name of use.parameters.keys()) {
        const meant = taken.includes(name) ? '' : didYouMean(name, unset);
        const message = `nothing takes the parameter "${name}"${meant}`;
        if (meant) this.findings.warn({ message, location: use.location });
      }
    }
  }

  private async styledFile(uri: string, reader: Configured<Kind>, place: Place): Promise<void> {
    const context = await transformerContextFor(uri, place.contextFor(reader));
    const location: Location = { uri };
    const [src] = context ? await this.srcs.check(srcOf(context), 'code', place.door, location) : [];
    if (context && src) await this.stylesheets.add({ ...context, src }, place.door, location);
  }
}

function roleOf(kind: Kind, found: Configured<Kind> | undefined): Role | undefined {
  if (found?.component === xslt) return 'code';
  if (found?.component === styledReader) return 'styled';
  if (kind === 'reader') return 'asset';
  return kind === 'generator' ? 'document' : undefined;
}

async function lookUp(kind: Kind, { type, location }: Use, place: Place): Promise<Configured<Kind> | Declared> {
  try {
    return await place.lookUp(kind, type ?? defaultName(place.frame, kind));
  } catch (error) {
    const problem = problemOf(error);
    const java = /Java class \S*?([\w$]+) has/.exec(problem.message)?.[1];
    const hint = java ? adviceFor(java, problem.hint ?? '') : (problem.hint ?? unknownTypeAdvice(problem.message));
    throw SiteError.of({ ...problem, hint, trail: problem.location ? [{ label: 'used at', location }] : [] });
  }
}

/** A name that nothing declares was often declared by the installation that the site ran in. */
function unknownTypeAdvice(message: string): string | undefined {
  const name = /is named "([^"]*)"$/.exec(message)?.[1];
  return name && adviceFor(name, 'declare it in map:components, as the sitemap that mounted this site may have done');
}

/** Checks the values that are known, and gives the names that the component declares. */
function params({ component: { params = {} }, settings }: Configured<Kind>, given: Variables): string[] {
  const known = Object.entries(params).filter(([name]) => isKnown(given[name] ?? ''));
  valuesOf(Object.fromEntries(known), (name) => given[name] ?? settings[name]);
  return Object.keys(params);
}
