import type { Location } from '../diagnostic/site-error.js';
import type { Sources } from '../source/sources.js';
import { withMissingFile } from './absence.js';
import type { Page } from './page.js';
import { missingFragment } from './render.js';
import type { BuildReport, Finding } from './report.js';
import { writtenLinks, type WrittenLink } from './written-links.js';

/** Of each kind of finding. Each takes a search, and the command line shows no more causes than this. */
const MOST_ADVISED = 40;
/** A link that many pages have is in a file that they share. */
const MOST_REFERRERS = 3;

/**
 * A report with what only a look at the sources tells: which file is missing, and where a link is written. This is
 * done after the crawl so that no page comes to depend on the folders that are searched.
 */
export async function advised(
  report: BuildReport,
  pages: ReadonlyMap<string, Page>,
  sources: Sources,
): Promise<BuildReport> {
  const placeOf = async (
    referrers: readonly string[],
    names: RegExp,
    isMeant: (link: WrittenLink) => boolean,
  ): Promise<Location | undefined> => {
    for (const page of referrers.slice(0, MOST_REFERRERS).flatMap((uri) => pages.get(uri) ?? [])) {
      const link = (await writtenLinks(page, names, sources)).find(isMeant);
      if (link) return link.location;
    }
    return undefined;
  };
  const broken = await withFirst(report.broken, async (finding) => {
    const page = pages.get(finding.uri ?? '');
    if (!page) return finding;
    const problem = await withMissingFile(finding.problem, page, sources);
    if (problem.location || problem.status !== 404) return { ...finding, problem };
    const location = await placeOf(finding.referrers ?? [], /\.(md|html?|xml)$/, ({ uri }) => uri === finding.uri);
    return { ...finding, problem: location ? { ...problem, location } : problem };
  });
  const warnings = await withFirst(report.warnings, async (finding) => {
    const { uri, problem } = finding;
    if (uri === undefined || problem.location) return finding;
    const isMeant = (link: WrittenLink): boolean =>
      missingFragment(link.uri, link.fragment).message === problem.message;
    // In XML a missing fragment is more often the fault of a stylesheet than of the link.
    const location = await placeOf([uri], /\.md$/, isMeant);
    return location ? { ...finding, problem: { ...problem, location } } : finding;
  });
  return { ...report, broken, warnings };
}

async function withFirst(findings: readonly Finding[], advise: (one: Finding) => Promise<Finding>): Promise<Finding[]> {
  const all = [...findings];
  for (const [index, finding] of findings.slice(0, MOST_ADVISED).entries()) all[index] = await advise(finding);
  return all;
}
