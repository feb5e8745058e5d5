import type { Finding } from '../build/report.js';
import existsAction from '../components/actions/resource-exists.js';
import mountTable, { mountsOf } from '../components/matchers/mount-table.js';
import existsSelector from '../components/selectors/resource-exists.js';
import { problemOf, SiteError, type Problem } from '../diagnostic/site-error.js';
import type { Kind, Variables } from '../pipeline/component.js';
import type { Site } from '../site/site.js';
import { chainOf, frameOf, loadSitemap } from '../sitemap/frame.js';
import { namedPipeline, withInherited } from '../sitemap/named-pipeline.js';
import { bodiesOf, statementsIn } from '../sitemap/nodes.js';
import type { Act, Body, Call, Match, Mount, Select, Statement } from '../sitemap/nodes.js';
import type { Place } from '../sitemap/place.js';
import { named } from '../sitemap/position.js';
import type { Template } from '../sitemap/template.js';
import { emptyCaptures } from './empty-captures.js';
import { Findings } from './findings.js';
import { guess, isKnown, knownPart } from './guess.js';
import { hiddenMatches } from './hidden-matches.js';
import { slipsIn } from './spelling.js';
import { Srcs } from './srcs.js';
import { Stylesheets } from './stylesheets.js';
import { unfinishedMatches } from './unfinished-matches.js';
import { Uses } from './uses.js';

export interface CheckReport {
  readonly sitemaps: number;
  readonly stylesheets: number;
  /** What fails any page that reaches it. */
  readonly errors: readonly Finding[];
  readonly warnings: readonly Finding[];
}

/** Reads a site's sitemaps and stylesheets, and builds nothing. It throws if the root sitemap cannot be used. */
export async function check(site: Site): Promise<CheckReport> {
  const findings = new Findings();
  const srcs = new Srcs(site, findings);
  const stylesheets = new Stylesheets(findings);
  const uses = new Uses(findings, srcs, stylesheets);
  const walk = new Walk(findings, srcs, uses);
  await walk.sitemap(await site.enter({ uri: '' }, site.snapshot()));
  await stylesheets.finish();
  await uses.finish();
  await walk.unusedDeclarations();
  return {
    sitemaps: new Set(walk.places.map(({ frame }) => frame.sitemap.uri)).size,
    stylesheets: stylesheets.modules.size,
    errors: findings.list('error'),
    warnings: findings.list('warning'),
  };
}

/** Goes through the statements of a sitemap, and of those that it mounts. */
class Walk {
  /** The start of each sitemap, for each time that it is mounted. */
  readonly places: Place[] = [];
  /** Statements that wait for a source which the site does not have. */
  private readonly unreached = new Set<Statement>();

  constructor(
    private readonly findings: Findings,
    private readonly srcs: Srcs,
    private readonly uses: Uses,
  ) {}

  async sitemap(place: Place): Promise<void> {
    const { sitemap } = place.frame;
    const { findings } = this;
    this.places.push(place);
    for (const problem of await likelyMistakes(place)) findings.warn(problem);
    for (const pipeline of sitemap.namedPipelines.values()) {
      await findings.attempt(pipeline.location, () => withInherited({ pipeline, frame: place.frame }));
    }
    for (const script of sitemap.flow?.scripts.filter((src) => !src.startsWith('resource:')) ?? []) {
      await this.srcs.check(script, 'document', place.door, sitemap.flow?.location ?? sitemap);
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
        for (const { src, location } of statement.parts) {
          await this.srcs.check(await guess(src, place), 'document', place.door, location);
        }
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
        return this.uses.check(statement.kind, statement, place);
    }
  }

  private async act(act: Act, place: Place): Promise<void> {
    const { found, given } = await this.uses.check('action', act, place);
    if (found?.component !== existsAction) return;
    await this.guard(given.url ?? (await guess(act.src ?? [], place)), act.body, place);
  }

  private async select(select: Select, place: Place): Promise<void> {
    const { found, given } = await this.uses.check('selector', select, place);
    for (const { test, body } of select.whens) {
      const text = await guess(test, place);
      if (found?.component === existsSelector)
        await this.guard((given.prefix ?? found.settings.prefix ?? '') + text, body, place);
    }
  }

  /** Passes over a body that runs only if a file exists, where that file or its folder does not. */
  private async guard(text: string, body: Body, { door }: Place): Promise<void> {
    const uri = door.resolve(knownPart(text));
    if (!uri.startsWith('file:') || (await door.exists(uri).catch(() => true))) return;
    for (const statement of statementsIn(body)) this.unreached.add(statement);
  }

  private async match(match: Match, place: Place): Promise<void> {
    const pattern = await guess(match.pattern, place);
    const { found, given } = await this.uses.check('matcher', match, place);
    if (found?.component !== mountTable || !isKnown(pattern)) return;
    const entries = await mountsOf(pattern, place.contextFor(found, { parameters: given }));
    for (const mount of match.body.filter((statement) => statement.kind === 'mount')) {
      for (const entry of entries) {
        await this.mount({ ...mount, src: filled(mount.src, entry), prefix: filled(mount.prefix, entry) }, place);
      }
    }
  }

  private async mount({ src, prefix, location }: Mount, place: Place): Promise<void> {
    const last = src.at(-1);
    const file = typeof last === 'string' && last.endsWith('/') ? [...src, 'sitemap.xmap'] : src;
    const cut = (await guess(prefix, place)).replace(/(?<=[^/])$/, '/');
    for (const uri of await this.srcs.check(await guess(file, place), 'code', place.door, location)) {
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

/** What is allowed in a sitemap, but can hardly be meant. */
async function likelyMistakes(place: Place): Promise<Problem[]> {
  const { sitemap } = place.frame;
  // A site that has no sitemap of its own starts from one that is in no file.
  const tree = await place.door.xml(sitemap.uri).catch(() => undefined);
  return [
    ...(tree ? slipsIn(tree) : []),
    ...unfinishedMatches(sitemap),
    ...(await hiddenMatches(place)),
    ...(await emptyCaptures(place)),
  ];
}

/** A template with some of its variables replaced by their values. */
function filled(template: Template, values: Variables): Template {
  return template.map((piece) =>
    typeof piece !== 'string' && piece.kind === 'variable' && Object.hasOwn(values, piece.path)
      ? values[piece.path]!
      : piece,
  );
}
