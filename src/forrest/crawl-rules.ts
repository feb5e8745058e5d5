import type { Selection } from '../pipeline/wildcard.js';
import { parseXml } from '../xml/parse.js';
import { attributeOf, childElements } from '../xml/tree.js';
import type { Files, Project } from './project.js';

/** What Forrest leaves out unless a project has a `cli.xconf`. */
const USUAL: Selection = { include: [], exclude: ['**/', '**apidocs**', 'api/**'] };
/** What the theme needs, whatever a project includes. */
const THEME = ['assets/**', 'skin/**', 'pagefind/**', 'all-pages.html'];

/** The URI of the project's `cli.xconf`, if it names one that is there. */
export function xconfOf(project: Project, files: Files): string | undefined {
  const uri = project.optionalFile('configfile');
  return uri && files.exists(uri) ? uri : undefined;
}

/** Which links a build of the project follows. */
export function crawlRules(project: Project, files: Files): Selection {
  const uri = xconfOf(project, files);
  if (!uri) return USUAL;
  const roots = childElements(parseXml(files.bytes(uri), { uri }));
  const patterns = (name: string): string[] =>
    roots.flatMap((root) => childElements(root, name)).flatMap((rule) => attributeOf(rule, 'pattern') ?? []);
  const include = patterns('include');
  return { include: include.length > 0 ? [...include, ...THEME] : [], exclude: patterns('exclude') };
}
