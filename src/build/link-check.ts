import type { Problem } from '../diagnostic/site-error.js';
import type { Layout } from './layout.js';
import { hasFragment, linksOf } from './page.js';
import { missingFragment } from './render.js';
import type { Finding } from './report.js';

/** The URIs of a crawl that gave no file, each with every page that links to it. */
export function brokenLinks({ crawl, contents, loops }: Layout): Finding[] {
  const failed = [...crawl.pages.values()].flatMap(({ uri, result }) =>
    result.kind === 'failure' && !contents.has(uri) ? { uri, problem: result.problem } : [],
  );
  const broken = [...failed, ...loops];
  if (broken.length === 0) return [];
  const referrers = new Map(broken.map(({ uri }) => [uri, new Set<string>()]));
  for (const page of crawl.pages.values()) {
    for (const link of linksOf(page)) referrers.get(link)?.add(page.uri);
  }
  const starts = new Set(crawl.starts);
  // A link that is the site's own only by assumption may well lead to something on the host that it names.
  const isDoubtful = ({ uri = '', problem, referrers: from = [] }: Finding): boolean =>
    problem.status === 404 && !starts.has(uri) && from.every((one) => contents.get(one)?.content.assumedBase);
  return broken
    .map((finding) => ({ ...finding, referrers: [...(referrers.get(finding.uri) ?? [])].sort() }))
    .filter((finding) => !isDoubtful(finding));
}

/** What pages warned of, and the links that lead to no fragment. */
export function pageWarnings(layout: Layout): Finding[] {
  const { crawl, contents } = layout;
  const warnings = [...crawl.pages.values()].flatMap(({ uri, warnings = [] }) =>
    warnings.map((problem) => ({ uri, problem })),
  );
  if (!crawl.group.followLinks) return warnings;
  const anchorSets = new Map<string, Set<string>>();
  const isFound = (target: string, fragment: string): boolean => {
    const end = contents.has(target) ? target : (layout.chainFrom(target).at(-1)?.uri ?? target);
    const anchors = contents.get(end)?.content.anchors;
    if (anchors === undefined || anchors.length < 2000) return hasFragment(anchors, fragment);
    // An index may link to each of the thousands of anchors in one page.
    if (!anchorSets.has(end)) anchorSets.set(end, new Set(anchors.split('\n')));
    return hasFragment(anchorSets.get(end), fragment);
  };
  for (const [uri, { content }] of contents) {
    if (content.assumedBase) warnings.push({ uri, problem: assumption(content.assumedBase) });
    for (const problem of content.linkWarnings ?? []) warnings.push({ uri, problem });
    for (const [target, fragment] of content.fragments ?? []) {
      if (!isFound(target, fragment)) warnings.push({ uri, problem: missingFragment(target, fragment) });
    }
  }
  return warnings;
}

function assumption(base: string): Problem {
  return {
    message: `<base href> names "${base}", which is taken for the site's address: the page works only there`,
    hint: `pass --base ${base} to have its broken links reported too; to move the site, change the <base>`,
  };
}
