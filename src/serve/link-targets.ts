import { isRenamed, outputName } from '../build/output-name.js';
import type { Page } from '../build/page.js';
import resourceReader from '../components/readers/resource.js';
import { isHtml, STOCK_MIME } from '../pipeline/mime-table.js';
import type { Plan } from '../pipeline/plan.js';
import type { Routed } from '../sitemap/position.js';
import { planFor } from '../sitemap/respond.js';
import { Memory } from '../source/memory.js';
import { Recorder } from '../source/recorder.js';
import type { Snapshot } from '../source/snapshot.js';
import { decodeLoosely, splitPath } from '../source/uri.js';
import { buildTree } from '../xml/builder.js';
import type { Pages } from './pages.js';

const EMPTY_PAGE = buildTree('', (out) => out.element('html'));
const NO_BODY = { pack: '', offset: 0, size: 0, digest: '' };

/** Learns enough about the targets of links to name their files, without rendering them where routing tells. */
export class LinkTargets {
  private readonly outlines = new Memory<Page>();

  constructor(
    private readonly pages: Pages,
    private readonly defaultFilename: string,
  ) {}

  /** Whether a URI's file has the URI's own name, whatever answers it. Most links are of this kind. */
  keepsName(uri: string): boolean {
    if (uri.includes('?') || !(uri === '' || uri.endsWith('/') || isHtml(STOCK_MIME.typeOf(uri)))) return false;
    const naming = { defaultFilename: this.defaultFilename, confirmExtensions: false, mime: STOCK_MIME };
    return !isRenamed(uri, outputName({ uri, type: undefined, queryRead: false }, naming), this.defaultFilename);
  }

  /** The page at a URI, perhaps without its body and its links. */
  async outline(uri: string, snapshot: Snapshot): Promise<Page> {
    const known = this.outlines.get(uri);
    if (known && snapshot.holds(known.reads)) return known;
    // Any stage may read a query, so only running them all tells.
    const routed = uri.includes('?') ? undefined : await this.pages.inTurn(() => this.routed(uri, snapshot));
    const page = routed ?? (await this.pages.get(uri, snapshot)).page;
    this.outlines.set(uri, page, 20, false);
    return page;
  }

  /** Nothing is given where routing does not tell, or where the page is likely to fail. */
  private async routed(uri: string, snapshot: Snapshot): Promise<Page | undefined> {
    const recorder = new Recorder();
    try {
      const routed = await planFor(await this.pages.site.enter({ uri }, snapshot, recorder));
      const type = routed && (await hasSources(routed)) ? await typeOf(routed.plan) : undefined;
      if (!routed || type === undefined) return undefined;
      const mimeEntries = routed.place.frame.mime.entries;
      const result = { kind: 'content', type, body: NO_BODY, links: [], mimeEntries } as const;
      return { uri, result, queryRead: false, reads: recorder.trace().reads };
    } catch {
      return undefined;
    }
  }
}

/** The type that a plan will give, as far as it shows without a look at the sources, which may be large. */
async function typeOf(plan: Plan): Promise<string | undefined> {
  if (plan.kind === 'redirect' || (plan.status ?? 200) >= 400) return undefined;
  if (plan.mimeType) return plan.mimeType;
  if (plan.kind === 'pipeline')
    return (await plan.serializer.component.serialize(EMPTY_PAGE, plan.serializer.context)).type;
  const {
    component,
    context,
    srcs: [src = ''],
  } = plan.reader;
  const isFile = component === resourceReader && context.sources.resolve(src).startsWith('file:');
  return isFile ? context.mime.typeOf(decodeLoosely(splitPath(src)[0])) : undefined;
}

/** Whether the sources that a plan starts from exist, through `cocoon:` requests too. */
async function hasSources({ plan, place }: Routed): Promise<boolean> {
  if (plan.kind === 'redirect') return false;
  const { srcs, context } = plan.kind === 'reader' ? plan.reader : plan.generator;
  for (const src of srcs) {
    const inner = src.startsWith('cocoon:') ? await planFor(place, src) : undefined;
    if (!(await (inner ? hasSources(inner) : context.sources.exists(src)))) return false;
  }
  return true;
}
