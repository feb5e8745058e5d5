import { resolve } from 'node:path';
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
export function forrestXconf({ context = '.', define = {}, uris = [] }: Options): ForrestXconf | undefined {
  const folder = resolve(context);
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
  const home = project.property('project.start-uri') ?? '';
  const first = uris.length > 0 ? [] : home.split(/\s+/).map((src) => ({ src }));
  const inPlace = ({ src, prefix = '', group, followLinks }: Start): Start => ({
    src: prefix + src,
    group,
    followLinks,
  });
  const read = [project.home + PROPERTIES, ...(xconf ? [xconf] : [])];
  return { options, starts: [...first, ...own.starts.map(inPlace)], files: read.map(pathOf) };
}

/** A project's settings with those of a `cli.xconf` that is written for this program on top. */
export function withOwn(forrest: ForrestXconf, { options, starts }: Xconf): ForrestXconf {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const both = (name: 'include' | 'exclude' | 'allow'): [string, string[]] => [
    name,
    [...(forrest.options[name] ?? []), ...(options[name] ?? [])],
  ];
  return {
    options: { ...forrest.options, ...Object.fromEntries([...given, both('include'), both('exclude'), both('allow')]) },
    starts: [...forrest.starts, ...starts],
    files: forrest.files,
  };
}
