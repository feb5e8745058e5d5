/** A Forrest project's properties. Settings and catalogs need them before any block is loaded, so this never waits. */
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SiteError } from '../diagnostic/site-error.js';
import { propertiesIn } from '../source/properties.js';
import type { Sources, SyncSources } from '../source/sources.js';
import { pathOf } from '../source/uri.js';
import { parseXml } from '../xml/parse.js';
import { attributeOf, descendantElements } from '../xml/tree.js';

export type Files = Pick<SyncSources, 'context' | 'exists' | 'bytes' | 'defined'>;

export const PROPERTIES = 'forrest.properties';
/** Forrest's installation, whose files the `forrest-home` protocol stands in for. */
export const FORREST_HOME = 'forrest-home:';

const XML_PROPERTIES = ['forrest.properties.xml', 'local.forrest.properties.xml'];

const DEFAULTS: Readonly<Record<string, string>> = {
  'project.name': 'my-project',
  'project.skin': 'pelt',
  'project.menu-scheme': 'tab_attributes',
  'project.start-uri': 'linkmap.html',
  'project.required.plugins': 'org.apache.forrest.plugin.output.pdf',
  'project.bugtracking-url': 'http://issues.apache.org/jira/browse/',
  'project.i18n': 'false',
  'user.language': '',
  'project.status': 'status.xml',
  'project.raw-content-dir': '${project.content-dir}/content',
  'project.xdocs-dir': '${project.content-dir}/content/xdocs',
  'project.sitemap-dir': '${project.content-dir}',
  'project.sitemap': '${project.sitemap-dir}/sitemap.xmap',
  'project.skinconf': '${project.content-dir}/skinconf.xml',
  'project.catalog': '${project.schema-dir}/catalog.xcat',
  'project.build-dir': 'build',
  'project.site': 'site',
  'project.site-dir': '${project.build-dir}/${project.site}',
  'project.temp-dir': '${project.build-dir}/tmp',
  'projectInfo.changes.sort': 'type',
  'projectInfo.changes.includeCommitterList': 'true',
  'projectInfo.changes.includeContributorList': 'true',
  ...folders('project.content-dir', ['conf', 'resources', 'skins', 'classes', 'translations']),
  ...folders('project.resources-dir', ['stylesheets', 'images', 'schema']),
};

function folders(parent: string, names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [`project.${name}-dir`, `\${${parent}}/${name}`]));
}

export class Project {
  constructor(
    /** The URI of the project's folder. */
    readonly home: string,
    private readonly written: ReadonlyMap<string, string>,
  ) {}

  /** A property with each `${name}` filled in. As in Ant, one that nothing defines stays as written. */
  property(name: string, within: readonly string[] = []): string | undefined {
    if (within.includes(name)) {
      throw new SiteError(`the property "${name}" is defined by itself: ${[...within, name].join(' uses ')}`, {
        location: { uri: this.home + PROPERTIES },
      });
    }
    return this.written
      .get(name)
      ?.trim()
      .replace(/\$\{([^{}]+)\}/g, (whole, inner: string) => this.property(inner, [...within, name]) ?? whole);
  }

  /** The URI of the file that `project.NAME` gives, if it is set. */
  optionalFile(name: string): string | undefined {
    return this.property(`project.${name}`) ? this.file(name) : undefined;
  }

  /** The URI of the file that `project.NAME` gives. */
  file(name: string): string {
    const path = (this.property(`project.${name}`) ?? '').replaceAll('\\', '/');
    return pathToFileURL(resolve(pathOf(this.home), path)).href;
  }

  /** The URI, with its closing slash, of the folder that `project.NAME-dir` gives. */
  folder(name: string): string {
    return this.file(`${name}-dir`).replace(/\/?$/, '/');
  }

  /** The language to build, which Forrest takes from Java's `user.language`. */
  get language(): string {
    const ofJava = /-Duser\.language=(\w+)/.exec(this.property('forrest.jvmargs') ?? '')?.[1];
    return this.property('user.language') || ofJava || 'en';
  }

  /** The plugins that it asks for, without their versions. */
  get plugins(): string[] {
    const names = this.property('project.required.plugins')?.match(/[^\s,]+/g) ?? [];
    return names.map((name) => name.replace(/-\d[\w.-]*$/, ''));
  }
}

/** The project in a folder that has `forrest.properties`, or Forrest's layout and no sitemap. */
export function findProject(files: Files): Project | undefined {
  const has = (path: string): boolean => files.exists(files.context + path);
  if (has(PROPERTIES)) return readProject(files);
  if (has('sitemap.xmap')) return undefined;
  return has('src/documentation/content/xdocs/') || has('content/xdocs/') ? readProject(files) : undefined;
}

/** The project that the site's folder is taken for. */
export function projectOf(outer: Sources): Promise<Project> {
  return outer.at(outer.context).derive('forrest project', (sources) => sources.sync(readProject));
}

function readProject(files: Files): Project {
  const { context } = files;
  const home = resolve(pathOf(context));
  const isFlat = !files.exists(`${context}src/documentation/`) && files.exists(`${context}content/xdocs/`);
  const written = new Map([
    ...Object.entries({ ...DEFAULTS, 'project.content-dir': isFlat ? '.' : 'src/documentation' }),
    ...XML_PROPERTIES.flatMap((name) => xmlProperties(context + name, files)),
    ...(files.exists(context + PROPERTIES)
      ? propertiesIn(files.bytes(context + PROPERTIES), context + PROPERTIES)
      : []),
    ...['project.home', 'basedir', 'user.dir'].map((name) => [name, home] as const),
  ]);
  for (const [name, value] of written) written.set(name, files.defined(name) ?? value);
  return new Project(context, written);
}

function xmlProperties(uri: string, files: Files): [string, string][] {
  const elements = files.exists(uri) ? [...descendantElements(parseXml(files.bytes(uri), { uri }))] : [];
  return elements.map((element) => [attributeOf(element, 'name') ?? '', attributeOf(element, 'value') ?? '']);
}
