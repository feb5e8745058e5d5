import { Parser } from 'htmlparser2';
import { SiteError } from '../../../diagnostic/site-error.js';
import { isHtml, type MimeTable } from '../../../pipeline/mime-table.js';
import { bodyBytes } from '../../../source/body.js';
import type { Door } from '../../../source/door.js';
import type { Opened, Sources } from '../../../source/sources.js';
import { decodeLoosely } from '../../../source/uri.js';
import { bufferOf, charsetNamed } from '../../../xml/charset.js';
import { decodeText } from '../../../xml/encoding.js';

export interface Selection {
  /** The document whose links name the first pages. It is a page itself if it starts with `prefix`. */
  readonly start: string;
  readonly prefix: string;
  readonly follow: boolean;
  readonly mime: MimeTable;
}

export interface Page {
  /** Its file's address, from the top of the site. */
  readonly url: string;
  readonly content: string;
}

/** Stands for the site while links are resolved. It is never asked for anything. */
const SITE = 'site://top/';
/** As deep as any real site goes, and the end of a path that keeps growing. */
const DEEPEST = 2000;

/** The HTML pages that a selection reaches, in a fixed order. One that fails is left out: building it reports why. */
export async function* pagesFrom(selection: Selection, sources: Sources): AsyncGenerator<Page> {
  const { start, prefix, follow, mime } = selection;
  const opened = await sources.open(start);
  const own = start.startsWith(prefix) ? start.slice(prefix.length) : undefined;
  const depths = new Map<string, number>(own === undefined ? [] : [[own, 0]]);
  const reach = (html: string, from: string, depth: number): void => {
    for (const path of linksIn(html, from)) {
      const type = mime.typeOf(decodeLoosely(path));
      const mayBeHtml = type === undefined || isHtml(type);
      if (mayBeHtml && !depths.has(path) && path.length <= sources.limits['uri-length']) depths.set(path, depth);
    }
  };
  reach(textOf(opened, start), own ?? '', 1);
  const indexed = new Set<string>();
  for (const [path, depth] of depths) {
    const url = /(^|\/)$/.test(path) ? `${path}index.html` : isHtml(mime.typeOf(path)) ? path : `${path}.html`;
    const content = indexed.has(url) ? undefined : await htmlAt(prefix + path, sources);
    if (content === undefined) continue;
    indexed.add(url);
    if (follow && depth < DEEPEST) reach(content, path, depth + 1);
    yield { url: `/${url}`, content };
  }
}

async function htmlAt(uri: string, sources: Sources): Promise<string | undefined> {
  try {
    const opened = await (sources as Door).quietly((door) => door.open(uri));
    return isHtml(opened.type ?? 'text/html') ? textOf(opened, uri) : undefined;
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}

function textOf({ body, type = '' }: Opened, uri: string): string {
  const bytes = bufferOf(bodyBytes(body));
  const declared = /charset\s*=\s*["']?([\w-]+)/i.exec(`${type} ${bytes.toString('latin1', 0, 1024)}`)?.[1];
  return decodeText(bytes, { uri, encoding: charsetNamed(declared ?? '')?.name });
}

/** The paths on the site that a page's links and frames lead to. */
function linksIn(html: string, from: string): string[] {
  const paths: string[] = [];
  const onopentag = (name: string, { href, src }: Record<string, string | undefined>): void => {
    const link = name === 'a' || name === 'area' ? href : name === 'frame' ? src : undefined;
    if (link === undefined || !URL.canParse(link, SITE + from)) return;
    const target = new URL(link, SITE + from);
    if (target.href.startsWith(SITE)) paths.push(target.pathname.slice(1));
  };
  new Parser({ onopentag }).end(html);
  return paths;
}
