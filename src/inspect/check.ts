import { pathToFileURL } from 'node:url';
import { filesLike, slashed } from '../build/files-like.js';
import type { Finding } from '../build/report.js';
import existsAction from '../components/actions/resource-exists.js';
import mountTable, { mountsOf } from '../components/matchers/mount-table.js';
import existsSelector from '../components/selectors/resource-exists.js';
import xslt, { stylesheetFor } from '../components/transformers/xslt.js';
import { problemOf, SiteError, type Location } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { Kind, Variables } from '../pipeline/component.js';
import { valuesOf } from '../pipeline/params.js';
import type { Site } from '../site/site.js';
import { chainOf, defaultName, frameOf, loadSitemap, type Configured, type Declared } from '../sitemap/frame.js';
import { namedPipeline, withInherited } from '../sitemap/named-pipeline.js';
import {
  bodiesOf,
  statementsIn,
  type Act,
  type Body,
  type Call,
  type Match,
  type Mount,
  type Select,
  type Statement,
  type Use,
} from '../sitemap/nodes.js';
import type { Place } from '../sitemap/place.js';
import { named } from '../sitemap/position.js';
import type { Template } from '../sitemap/template.js';
import type { Snapshot } from '../source/snapshot.js';
import { pathOf } from '../source/uri.js';
import { Findings } from './findings.js';
import { guess, isKnown, OPEN } from './guess.js';
import { hiddenMatches } from './hidden-matches.js';
import { adviceFor } from './java-advice.js';
import { isRemote, networkProblem, sourceProblem, withInstallationHint } from './missing.js';
import { slipsIn } from './spelling.js';
import { checkModules } from './stylesheets.js';
import { unfinishedMatches } from './unfinished-matches.js';

export interface CheckReport {
  readonly sitemaps: number;
  readonly stylesheets: number;
  /** What fails any page that reaches it. */
  readonly errors: readonly Finding[];
  readonly warnings: readonly Finding[];
}

/** Reads a site's sitemaps and stylesheets, and builds nothing. It throws if the root sitemap cannot be used. */
export async function check(site: Site): Promise<CheckReport> {
  const snapshot = site.snapshot();
  const checker = new Checker(site, snapshot);
  await checker.sitemap(await site.enter({ uri: '' }, snapshot));
  await checker.unusedDeclarations();
  const { sitemaps, modules, findings } = checker;
  return {
    sitemaps: sitemaps.size,
    stylesheets: modules.size,
    errors: findings.list('error'),
    warnings: findings.list('warning'),
  };
}

/** What a `src` names: a stylesheet or sitemap, a pipeline's input, or a file that is served as it is. */
type Role = 'code' | 'document' | 'asset';

class Checker {
  readonly findings = new Findings();
  readonly sitemaps = new Set<string>();
  readonly modules = new Set<string>();
  private readonly places: Place[] = [];
  /** Statements that wait for a source which the site does not have. */
  private readonly unreached = new Set<Statement>();
  /** The parameters of each stylesheet that was looked at, unless it does not compile. */
  private readonly stylesheets = new Map<string, readonly string[] | undefined>();

  constructor(
    private readonly site: Site,
    private readonly snapshot: Snapshot,
  ) {}

  async sitemap(place: Place): Promise<void> {
    const { sitemap } = place.frame;
    const { findings } = this;
    this.sitemaps.add(sitemap.uri);
    this.places.push(place);
    // A site that has no sitemap of its own starts from one that is in no file.
    const tree = await place.door.xml(sitemap.uri).catch(() => undefined);
    for (const problem of [
      ...(tree ? slipsIn(tree) : []),
      ...unfinishedMatches(sitemap),
      ...(await hiddenMatches(place)),
    ])
      findings.warn(problem);
    for (const pipeline of sitemap.namedPipelines.values()) {
      await findings.attempt(pipeline.location, () => withInherited({ pipeline, frame: place.frame }));
    }
    for (const script of sitemap.flow?.scripts.filter((src) => !src.startsWith('resource:')) ?? []) {
      await this.sources([script], place, sitemap.flow?.location ?? sitemap, 'document');
    }
    for (const statement of statementsIn(bodiesOf(sitemap))) {
      if (this.unreached.delete(statement)) continue;
      await findings.attempt(statement.location, () => this.statement(statement, place));
    }
  }

  /** Warns of the components that cannot be loaded, where no statement has made that an error. */
  async unusedDeclarations(): Promise<void> {
    for (const place of this.places) {
      for (const [kind, names] of Object.entries(place.frame.sitemap.declarations.named)) {
        for (const name of names.keys()) {
          const problem = await place.lookUp(kind as Kind, name).then(() => undefined, problemOf);
          if (problem && !this.findings.hasError(problem))
            this.findings.warn({ ...problem, hint: 'nothing uses it, so it does no harm' });
        }
      }
    }
  }

  private async statement(statement: Statement, place: Place): Promise<unknown> {
    switch (statement.kind) {
      case 'act':
        if (statement.set !== undefined) return named(place.frame.sitemap.actionSets, 'action set', statement.set);
        return this.act(statement, place);
      case 'match':
        return this.match(statement, place);
      case 'select':
        return this.select(statement, place);
      case 'aggregate':
        for (const { src, location } of statement.parts) await this.sources(src, place, location, 'document');
        return;
      case 'mount':
        return this.mount(statement, place);
      case 'call':
        return this.call(statement, place);
      case 'redirect':
        return guess(statement.uri, place);
      case 'error':
        return;
      default:
        return this.use(statement.kind, statement, place);
    }
  }

  private async act(act: Act, place: Place): Promise<void> {
    const { found, given } = await this.use('action', act, place);
    if (!('component' in found) || found.component !== existsAction) return;
    await this.guard(given.url ?? (await guess(act.src ?? [], place)), act.body, place);
  }

  private async select(select: Select, place: Place): Promise<void> {
    const { found, given } = await this.use('selector', select, place);
    for (const { test, body } of select.whens) {
      const text = await guess(test, place);
      if ('component' in found && found.component === existsSelector)
        await this.guard((given.prefix ?? found.settings.prefix ?? '') + text, body, place);
    }
  }

  /** Passes over a body that runs only if a file exists, where that file or its folder does not. */
  private async guard(text: string, body: Body, { door }: Place): Promise<void> {
    const uri = door.resolve(isKnown(text) ? text : knownFolder(text));
    if (!uri.startsWith('file:') || (await door.exists(uri).catch(() => true))) return;
    for (const statement of statementsIn(body)) this.unreached.add(statement);
  }

  private async match(match: Match, place: Place): Promise<void> {
    const pattern = await guess(match.pattern, place);
    const { found, given } = await this.use('matcher', match, place);
    if (!('component' in found) || found.component !== mountTable || !isKnown(pattern)) return;
    const entries = await mountsOf(pattern, place.contextFor(found, { parameters: given }));
    for (const mount of match.body.filter((statement) => statement.kind === 'mount')) {
      for (const entry of entries) {
        const filled = (template: Template): Template =>
          template.map((piece) =>
            typeof piece !== 'string' &&
            piece.kind === 'variable' &&
            (piece.path === 'src' || piece.path === 'uri-prefix')
              ? entry[piece.path]
              : piece,
          );
        await this.mount({ ...mount, src: filled(mount.src), prefix: filled(mount.prefix) }, place);
      }
    }
  }

  private async use(
    kind: Kind,
    use: Use,
    place: Place,
  ): Promise<{ found: Configured<Kind> | Declared; given: Variables }> {
    const found = await place.lookUp(kind, use.type ?? defaultName(place.frame, kind)).catch((error: unknown) => {
      const problem = problemOf(error);
      const java = /Java class \S*?([\w$]+) has/.exec(problem.message)?.[1];
      const hint = java ? adviceFor(java, problem.hint ?? '') : (problem.hint ?? unknownTypeAdvice(problem.message));
      const trail = problem.location ? [{ label: 'used at', location: use.location }] : [];
      throw SiteError.of({ ...problem, hint, trail });
    });
    const given: Record<string, string> = {};
    for (const [name, value] of use.parameters) given[name] = await guess(value, place);
    const known = 'pipeline' in found ? withInherited(found).inputs.map(({ name }) => name) : this.params(found, given);
    const isXslt = 'component' in found && found.component === xslt;
    const readsSrc = use.src && (isXslt || kind === 'generator' || kind === 'reader');
    for (const uri of readsSrc && use.src
      ? await this.sources(use.src, place, use.location, isXslt ? 'code' : kind === 'reader' ? 'asset' : 'document')
      : []) {
      if (isXslt) known.push(...((await this.stylesheet(uri, found, place, use.location)) ?? use.parameters.keys()));
    }
    for (const name of use.parameters.keys()) {
      const meant = known.includes(name)
        ? ''
        : didYouMean(
            name,
            known.filter((one) => !use.parameters.has(one)),
          );
      if (meant)
        this.findings.warn({ message: `nothing takes the parameter "${name}"${meant}`, location: use.location });
    }
    return { found, given };
  }

  /** Checks the values that are known, and gives the names that the component declares. */
  private params({ component: { params = {} }, settings }: Configured<Kind>, given: Variables): string[] {
    const known = Object.entries(params).filter(([name]) => isKnown(given[name] ?? ''));
    valuesOf(Object.fromEntries(known), (name) => given[name] ?? settings[name]);
    return Object.keys(params);
  }

  /** Checks a `src`, and gives the sources that it names: for code, every file that it could name. */
  private async sources(src: Template, place: Place, location: Location, role: Role): Promise<string[]> {
    const text = await guess(src, place);
    const uri = place.door.resolve(text);
    const folder = place.door.resolve(knownFolder(text));
    const problem = isRemote(uri)
      ? networkProblem(uri.replaceAll(OPEN.text, '…'), this.site.options.allowedOrigins, location)
      : isKnown(text) || folder.startsWith('file:')
        ? await sourceProblem(isKnown(text) ? uri : folder, place.door, location)
        : undefined;
    // Sitemaps are copied from site to site, with readers for folders that only some of them have.
    if (problem?.status === 404 && role === 'asset' && !isKnown(text))
      this.findings.warn({ ...problem, hint: problem.hint ?? 'this matters only if a page links to a file in it' });
    else if (problem) this.findings.error(withInstallationHint(problem, text));
    if (problem || isRemote(uri)) return [];
    if (isKnown(text)) return [uri];
    const files =
      role === 'code' && uri.startsWith('file:')
        ? filesLike(slashed(pathOf(uri)), [OPEN], this.site, this.snapshot)
        : [];
    // A name that is open to its end could be any file.
    return text.endsWith(OPEN.text) ? [] : files.map(([path]) => pathToFileURL(path).href);
  }

  private async stylesheet(
    uri: string,
    found: Configured<Kind>,
    place: Place,
    location: Location,
  ): Promise<readonly string[] | undefined> {
    if (this.stylesheets.has(uri)) return this.stylesheets.get(uri);
    this.stylesheets.set(uri, undefined);
    const context = place.contextFor(found, { src: uri });
    const modules = await checkModules(uri, place.door, context, this.findings);
    for (const module of modules ?? [uri]) this.modules.add(module);
    const compiled = modules && (await this.findings.attempt(location, () => stylesheetFor(context)));
    this.stylesheets.set(uri, compiled?.stylesheet.params);
    return compiled?.stylesheet.params;
  }

  private async mount({ src, prefix, location }: Mount, place: Place): Promise<void> {
    const last = src.at(-1);
    const file = typeof last === 'string' && last.endsWith('/') ? [...src, 'sitemap.xmap'] : src;
    const cut = (await guess(prefix, place)).replace(/(?<=[^/])$/, '/');
    for (const uri of await this.sources(file, place, location, 'code')) {
      const sitemap = await this.findings.attempt(location, () => loadSitemap(uri, place.door));
      if (!sitemap || chainOf(place.frame).some((frame) => frame.sitemap.uri === uri)) continue;
      await this.sitemap(place.in(frameOf(sitemap, place.frame, place.frame.prefix + cut)));
    }
  }

  private async call({ target, name, parameters }: Call, { frame }: Place): Promise<void> {
    const [text] = name;
    if (target === 'function' || target === 'continuation') {
      if (!frame.sitemap.flow) throw new SiteError('this sitemap has no map:flow to call into');
    } else if (name.length === 1 && typeof text === 'string') {
      if (target === 'resource') return void named(frame.sitemap.resources, 'resource', text);
      const { inputs } = withInherited(namedPipeline(frame, text));
      const lacking = inputs.find((input) => !input.fallback && !parameters.has(input.name) && input.name !== 'src');
      if (lacking) throw new SiteError(`the pipeline "${text}" needs the parameter "${lacking.name}"`);
    }
  }
}

/** The start of a `src` that no request changes, which decides the protocol and the folder. */
function knownFolder(text: string): string {
  return text.slice(0, text.indexOf(OPEN.text)).replace(/[^/:]*$/, '') || './';
}

/** A name that nothing declares was often declared by the installation that the site ran in. */
function unknownTypeAdvice(message: string): string | undefined {
  const name = /is named "([^"]*)"$/.exec(message)?.[1];
  return name && adviceFor(name, 'declare it in map:components, as the sitemap that mounted this site may have done');
}
