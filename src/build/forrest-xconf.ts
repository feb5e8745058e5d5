import { crawlRules, xconfOf } from '../forrest/crawl-rules.js';
import { findProject, PROPERTIES, type Files } from '../forrest/project.js';
import { isInside, realPath, statOf } from '../source/disk.js';
import { folderUri, pathOf } from '../source/uri.js';
import type { Options } from './options.js';
import { readSettingsFile } from './values.js';
import { readXconf, type Start, type Xconf } from './xconf.js';

export interface ForrestXconf extends Xconf {
  /** The files that it comes from. */
  readonly files: readonly string[];
}

/**
 * The settings of a Forrest project, if the folder holds one. The paths in its `cli.xconf` were relative to Forrest's
 * installation, and Forrest's own command line overrode them, so they are passed over.
 */
export function forrestXconf(folder: string, define: Options['define'] = {}): ForrestXconf | undefined {
  const files: Files = {
    context: folderUri(realPath(folder)),
    exists: (uri) => statOf(pathOf(uri)) !== undefined,
    bytes: (uri) => readSettingsFile(pathOf(uri)),
    defined: (name) => (Object.hasOwn(define, name) ? define[name] : undefined),
  };
  const project = findProject(files);
  if (!project) return undefined;
  const [xconf, uriFile] = [xconfOf(project, files), project.optionalFile('urifile')];
  const own = xconf ? readXconf(pathOf(xconf), folder) : { options: {}, starts: [] };
  const dest = pathOf(project.file('site-dir'));
  const isMoved = project.property('project.site-dir') !== 'build/site' && isInside(dest, pathOf(project.home));
  const options: Options = {
    ...own.options,
    ...crawlRules(project, files),
    context: undefined,
    work: undefined,
    brokenLinks: undefined,
    dest: isMoved ? dest : undefined,
    uriFile: uriFile && files.exists(uriFile) ? pathOf(uriFile) : undefined,
    confirmExtensions: own.options.confirmExtensions ?? false,
    followLinks: project.property('project.followLinks') === 'false' ? false : undefined,
  };
  const first = (project.property('project.start-uri') ?? '').split(/\s+/).map((src) => ({ src }));
  const inPlace = ({ src, prefix = '', group, followLinks }: Start): Start => ({
    src: prefix + src,
    group,
    followLinks,
  });
  const read = [project.home + PROPERTIES, ...(xconf ? [xconf] : [])];
  return { options, starts: [...first, ...own.starts.map(inPlace)], files: read.map(pathOf) };
}
