import { defineAction, type Context } from '../pipeline/component.js';
import { text } from '../pipeline/params.js';
import { isThere } from './locationmap.js';
import { projectOf } from './project.js';

/** What a page is made from. */
export type PageSource = {
  readonly kind: 'xml' | 'html' | 'text' | 'changes' | 'todo' | 'releaseNotes';
  readonly uri: string;
  /** The one release of `status.xml` that the page is about. */
  readonly version: string;
};

/** In the order of Forrest's search. */
const ENDINGS = [
  ['.xml', 'xml'],
  ['.ihtml', 'html'],
  ['.html', 'html'],
  ['.ehtml', 'html'],
  ['.txt', 'text'],
] as const;
const STATUS_PAGE = /(?:^|\/)[^/]*?(changes|todo|releaseNotes(?=_))(?:_([^/]+))?$/;
const STATUS_PLUGIN = 'org.apache.forrest.plugin.input.projectInfo';

export const pageParams = { page: text('The decoded path of the page, without `.html`.') };

/** The source of the page whose decoded path, without `.html`, is `page`. */
export async function sourceOf(page: string, { module, sources }: Context): Promise<PageSource | undefined> {
  const project = await projectOf(sources);
  const [, kind, version = ''] = STATUS_PAGE.exec(page) ?? [];
  const statusUri = kind && (await module('lm', 'project.status'));
  const status =
    statusUri && (await isThere(statusUri, sources))
      ? { kind: kind as PageSource['kind'], uri: statusUri, version }
      : undefined;
  // The plugin hides a document of the same name, but should not one that merely ends alike.
  if (status && project.plugins.includes(STATUS_PLUGIN) && page.split('/').at(-1) === kind) return status;
  for (const [ending, kind] of ENDINGS) {
    for (const name of [`${page}.${project.language}`, page]) {
      const uri = await module('lm', `project.${name}${ending}`);
      if (uri && (await isThere(uri, sources))) return { kind, uri, version: '' };
    }
  }
  return status;
}

/** Finds the source of a page, and sets `{kind}`, `{uri}` and `{version}`. */
export const pageSource = defineAction({
  params: pageParams,
  act: (context) => sourceOf(context.params.page, context),
});
