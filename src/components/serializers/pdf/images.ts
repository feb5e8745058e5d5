import { SiteError } from '../../../diagnostic/site-error.js';
import type { Context } from '../../../pipeline/component.js';
import { escapePath, schemeOf } from '../../../source/uri.js';
import { attributeOf, type Element } from '../../../xml/tree.js';
import { loadSharp } from '../../formats/sharp.js';

/** An image as a PDF can hold it, with its size on a screen in pixels. */
export interface Picture {
  readonly dataUrl: string;
  readonly width: number;
  readonly height: number;
}

/** Enough for 250 dots to the inch across a page. */
const WIDEST = 1650;
const SVG_SCALE = 3;

type Reading = Pick<Context, 'sources' | 'request'>;

/** The pictures of `img` elements. One on another host, or missing or damaged, has none, and its `alt` is shown. */
export async function loadImages(images: readonly Element[], context: Reading): Promise<Map<Element, Picture>> {
  const bySource = new Map<string, Picture | undefined>();
  const pictures = new Map<Element, Picture>();
  for (const image of images) {
    const src = attributeOf(image, 'src')?.trim() ?? '';
    if (!bySource.has(src)) bySource.set(src, await load(src, context));
    const picture = bySource.get(src);
    if (picture) pictures.set(image, picture);
  }
  return pictures;
}

async function load(src: string, context: Reading): Promise<Picture | undefined> {
  const bytes = await bytesAt(src, context);
  if (!bytes) return undefined;
  const sharp = await loadSharp(context.sources);
  try {
    const { format, autoOrient: size } = await sharp(bytes).metadata();
    const image = sharp(bytes, { autoOrient: true, density: 72 * SVG_SCALE })
      .resize({ width: WIDEST, withoutEnlargement: true })
      .flatten({ background: 'white' });
    const type = format === 'jpeg' ? 'jpeg' : 'png';
    return {
      ...size,
      dataUrl: `data:image/${type};base64,${(await image.toFormat(type).toBuffer()).toString('base64')}`,
    };
  } catch {
    context.sources.warn({ message: `"${src.slice(0, 80)}" is left out of the PDF, as it cannot be read as an image` });
    return undefined;
  }
}

async function bytesAt(src: string, { sources, request }: Reading): Promise<Uint8Array | undefined> {
  const inline = /^data:[^,]*;base64,/i.exec(src);
  if (inline) return Buffer.from(src.slice(inline[0].length), 'base64');
  if (/^(\/\/|[#?]|$)/.test(src) || schemeOf(src)) return undefined;
  try {
    return await sources.bytes(sources.resolve(src, `cocoon://${escapePath(request.pagePath())}`));
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}
