import { STOCK_MIME, MimeTable } from '../pipeline/mime-table.js';
import { digest } from '../source/digest.js';
import { splitPath } from '../source/uri.js';
import type { Crawl } from './crawl.js';
import { relativeLink } from '../links/target.js';
import { isRenamed, outputName } from './output-name.js';
import type { Content, Page } from './page.js';
import type { Finding } from './report.js';
import type { Group, Settings } from './settings.js';

/** A file that the site should have. Outputs with equal keys have equal bytes. */
export type Output = { readonly file: string; readonly uri: string; readonly key: string } & (
  | {
      readonly content: Content;
      /** The URI of the page that made it: its own, unless it is an added file. */
      readonly madeBy: string;
      /** The file for each of its links that must be rewritten. */
      readonly relinks?: ReadonlyMap<string, string>;
    }
  | { readonly forwardsTo: string }
);

/** The URI of the page that an output comes from. */
export function makerOf(output: Output): string {
  return 'madeBy' in output ? output.madeBy : output.uri;
}

/** Gives each page of a crawl its file, and follows its redirects. */
export class Layout {
  /** The content at each URI, that of added files included. */
  readonly contents = new Map<string, { content: Content; madeBy: string }>();
  readonly loops: Finding[] = [];
  /** Further contents that claim a URI which has one already. They are equal, or a collision. */
  private readonly contested: { uri: string; content: Content; madeBy: string }[] = [];
  /** The file for each URI, before the group's prefix and dest apply. */
  private readonly names = new Map<string, string>();
  private readonly renamed = new Map<string, string>();
  private readonly forwards = new Map<string, string>();

  constructor(
    readonly crawl: Crawl,
    private readonly settings: Pick<Settings, 'defaultFilename' | 'base'>,
  ) {
    const pages = [...crawl.pages.values()];
    for (const { uri, result, queryRead } of pages) {
      if (result.kind === 'content') this.place(uri, result, uri, this.nameOf(uri, result, queryRead));
    }
    for (const page of pages) {
      for (const { uri, content } of page.extras ?? []) this.placeExtra(uri, content, page.uri);
    }
    const redirects = pages.filter(({ result }) => result.kind === 'redirect');
    const folders = redirects.length > 0 ? foldersOf(this.names.values()) : new Set<string>();
    for (const page of redirects) this.placeRedirect(page, folders);
  }

  outputs(): Output[] {
    const contents = [...this.contents].map(([uri, { content, madeBy }]) => this.outputOf(uri, content, madeBy));
    const forwards = [...this.forwards].map(([uri, forwardsTo]) => ({
      uri,
      forwardsTo,
      file: this.fileOf(uri),
      key: `to ${forwardsTo}`,
    }));
    return [
      ...contents,
      ...this.contested.map(({ uri, content, madeBy }) => this.outputOf(uri, content, madeBy)),
      ...forwards,
    ];
  }

  /** The output for new content at a URI of this layout. */
  outputOf(uri: string, content: Content, madeBy: string): Output {
    const { renamed } = this;
    const output = { uri, content, madeBy, file: this.fileOf(uri), key: content.body.digest, relinks: undefined };
    const pairs = renamed.size === 0 ? [] : content.links.filter((link) => renamed.has(link));
    if (pairs.length === 0) return output;
    const relinks = new Map(pairs.map((link) => [link, renamed.get(link) ?? link]));
    // The base decides which of the page's absolute links are the site's own, and so are rewritten.
    return { ...output, relinks, key: digest(JSON.stringify([output.key, uri, this.settings.base, ...relinks])) };
  }

  /** The pages that a URI leads through: itself, then the targets of its redirects, as far as they were crawled. */
  chainFrom(uri: string): Page[] {
    const chain = new Set<Page>();
    let page = this.crawl.pages.get(uri);
    for (; page && !chain.has(page); page = this.targetOf(page)) chain.add(page);
    return [...chain];
  }

  private targetOf({ result }: Page): Page | undefined {
    return result.kind === 'redirect' && 'uri' in result ? this.crawl.pages.get(result.uri) : undefined;
  }

  private nameOf(
    uri: string,
    { type, mimeEntries }: Pick<Content, 'type' | 'mimeEntries'>,
    queryRead: boolean,
    confirm = true,
  ): string {
    const mime = mimeEntries ? new MimeTable(mimeEntries) : STOCK_MIME;
    const confirmExtensions = confirm && this.crawl.group.confirmExtensions;
    return outputName(
      { uri, type, queryRead },
      { defaultFilename: this.settings.defaultFilename, confirmExtensions, mime },
    );
  }

  private name(uri: string, name: string): void {
    this.names.set(uri, name);
    if (isRenamed(uri, name, this.settings.defaultFilename)) this.renamed.set(uri, name);
  }

  private place(uri: string, content: Content, madeBy: string, name: string): void {
    this.contents.set(uri, { content, madeBy });
    this.name(uri, name);
  }

  /** A stylesheet names the file that it adds, so the name is not changed. */
  private placeExtra(uri: string, content: Content, madeBy: string): void {
    if (this.contents.has(uri)) this.contested.push({ uri, content, madeBy });
    else this.place(uri, content, madeBy, this.nameOf(uri, content, false, false));
  }

  private placeRedirect(page: Page, folders: ReadonlySet<string>): void {
    const { uri, result } = page;
    const chain = this.chainFrom(uri);
    const last = chain.at(-1) ?? page;
    if (this.targetOf(last)) {
      const path = [...chain, this.targetOf(last)].map((one) => `"${one?.uri}"`).join(' to ');
      this.loops.push({ uri, problem: { message: `redirects go round in a loop: ${path}`, location: page.matchedAt } });
      return;
    }
    const folder = `${splitPath(uri)[0]}/`;
    // A static host makes this redirect itself.
    if (
      result.kind === 'redirect' &&
      'uri' in result &&
      [folder, folder + this.settings.defaultFilename].includes(result.uri)
    )
      return;
    let name = this.nameOf(uri, { type: 'text/html' }, page.queryRead);
    if (folders.has(name)) name += `/${this.settings.defaultFilename}`;
    this.name(uri, name);
    const end = last.result;
    if (end.kind === 'redirect' && 'url' in end) return void this.forwards.set(uri, end.url);
    const endUri = end.kind === 'redirect' ? end.uri : last.uri;
    const target = (this.contents.has(endUri) && this.names.get(endUri)) || this.nameOf(endUri, {}, false);
    const fragment = chain.map(({ result: step }) => ('fragment' in step ? step.fragment : '')).findLast(Boolean);
    if (target !== name)
      this.forwards.set(uri, relativeLink(name, target) + (fragment ? `#${encodeURI(fragment)}` : ''));
  }

  private fileOf(uri: string): string {
    return inDestination(this.names.get(uri) ?? uri, this.crawl.group);
  }
}

/** The path in the destination of the file that a group calls `name`. */
function inDestination(name: string, { prefix, dest }: Group): string {
  const own = name.startsWith(prefix) ? name.slice(prefix.length).replace(/^\//, '') : name;
  return dest === '*' ? own || name : dest.replace('*', () => own || name);
}

/** Every folder that the files need. */
export function foldersOf(files: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const file of files) {
    for (
      let end = file.lastIndexOf('/');
      end > 0 && !folders.has(file.slice(0, end));
      end = file.lastIndexOf('/', end - 1)
    ) {
      folders.add(file.slice(0, end));
    }
  }
  return folders;
}
