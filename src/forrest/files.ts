import { pastLimit } from '../diagnostic/limits.js';
import type { Sources } from '../source/sources.js';

/** What Ant leaves out when it copies a folder. */
const LEFT_OUT = /^(CVS|\.svn|\.git(ignore|attributes)?|\.hg|\.cvsignore|\.DS_Store|\.#.*|\._.*|#.*#|.*~)$/;

/** The decoded paths of the files in and below a folder, but for those in the folders that `skipped` names. */
export async function filesBelow(folder: string, sources: Sources, skipped: readonly string[] = []): Promise<string[]> {
  const paths: string[] = [];
  const add = async (uri: string, above: readonly string[]): Promise<void> => {
    if (above.length > sources.limits['include-depth']) {
      throw pastLimit('folders are nested too deeply', 'include-depth', sources.limits, { uri });
    }
    for (const { name, kind, uri: inner } of await sources.list(uri)) {
      if (LEFT_OUT.test(name) || skipped.includes(inner)) continue;
      if (kind === 'file') paths.push([...above, name].join('/'));
      else await add(inner, [...above, name]);
    }
  };
  if (await sources.exists(folder)) await add(folder, []);
  return paths;
}
