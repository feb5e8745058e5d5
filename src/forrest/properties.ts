import { defineModule } from '../pipeline/component.js';
import { attributeOf } from '../xml/tree.js';
import { FORREST_HOME, projectOf, type Project } from './project.js';

/** The module's names for the project's folders, with the `project.NAME-dir` that each is. */
const FOLDERS = new Map([
  ['doc', 'content'],
  ['content', 'raw-content'],
  ['content.xdocs', 'xdocs'],
  ['conf', 'conf'],
  ['resources', 'resources'],
  ['resources.stylesheets', 'stylesheets'],
  ['resources.images', 'images'],
  ['translations', 'translations'],
  ['skins-dir', 'skins'],
  ['temp-dir', 'temp'],
]);
const FILES = ['sitemap', 'status', 'skinconf'];
const INSTALLATION = new Map([
  ['home', '/'],
  ['context', '/main/webapp'],
  ['stylesheets', '/main/webapp/resources/stylesheets'],
  ['skins-dir', '/main/webapp/skins/'],
  ['plugins', '/plugins'],
  ['plugins-src', '/plugins'],
  ['whiteboard-plugins-src', '/whiteboard/plugins'],
]);

/** Forrest 0.8 merged `{project:…}`, `{forrest:…}` and `{defaults:…}` into `{properties:…}`: each takes all their keys. */
export const properties = defineModule({
  async get(key, { sources, config }) {
    const project = await projectOf(sources);
    const isForrests =
      key.startsWith('forrest.') || /^(forrest|defaults)$/.test((config && attributeOf(config, 'name')) ?? '');
    const name = key.replace(/^forrest\./, '');
    const installed = isForrests ? INSTALLATION.get(name) : undefined;
    if (installed) return FORREST_HOME + installed;
    if (key === 'user.language') return project.language;
    return placeOf(name, project) ?? project.property(key) ?? project.property(`project.${name}`);
  },
});

function placeOf(name: string, project: Project): string | undefined {
  const folder = FOLDERS.get(name);
  if (folder) return project.folder(folder);
  if (FILES.includes(name)) return project.file(name);
  return name === 'home' ? project.home : undefined;
}
