import { pathToFileURL } from 'node:url';
import { filesLike, slashed } from '../build/files-like.js';
import type { Location, Problem } from '../diagnostic/site-error.js';
import type { Site } from '../site/site.js';
import type { Door } from '../source/door.js';
import { pathOf } from '../source/uri.js';
import type { Findings } from './findings.js';
import { isKnown, knownPart, OPEN } from './guess.js';
import { isRemote, networkProblem, sourceProblem, withInstallationHint } from './missing.js';

/**
 * What a `src` names: a stylesheet or sitemap, XML files that name their own stylesheets, a pipeline's input, or a file
 * that is served as it is.
 */
export type Role = 'code' | 'styled' | 'document' | 'asset';

/** Checks what statements name with `src`, as far as that can be told without a request. */
export class Srcs {
  constructor(
    private readonly site: Site,
    private readonly findings: Findings,
  ) {}

  /** Reports what is wrong with a guessed `src`. It gives the source, or for code and styled files all that it could be. */
  async check(text: string, role: Role, door: Door, location: Location): Promise<string[]> {
    const uri = door.resolve(text);
    const problem = await this.problemWith(text, door, location);
    // Sitemaps are copied from site to site, with readers for folders that only some of them have.
    if (problem?.status === 404 && role === 'asset' && !isKnown(text)) {
      this.findings.warn({ ...problem, hint: problem.hint ?? 'this matters only if a page links to a file in it' });
    } else if (problem) this.findings.error(withInstallationHint(problem, text));
    if (problem || isRemote(uri)) return [];
    if (isKnown(text)) return [uri];
    // A name that is open to its end could be any file.
    if (role === 'document' || role === 'asset' || !uri.startsWith('file:') || text.endsWith(OPEN.text)) return [];
    const marks = [{ ...OPEN, slashes: role === 'styled' }];
    const files = filesLike(slashed(pathOf(uri)), marks, this.site, door.session.snapshot);
    return files.map(([path]) => pathToFileURL(path).href);
  }

  private async problemWith(text: string, door: Door, location: Location): Promise<Problem | undefined> {
    const uri = door.resolve(text);
    if (isRemote(uri))
      return networkProblem(uri.replaceAll(OPEN.text, '…'), this.site.options.allowedOrigins, location);
    const known = door.resolve(knownPart(text));
    return isKnown(text) || known.startsWith('file:') ? sourceProblem(known, door, location) : undefined;
  }
}
