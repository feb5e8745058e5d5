import { problemOf, SiteError } from '../../diagnostic/site-error.js';
import { defineReader, srcOf } from '../../pipeline/component.js';
import { decimal, flag, optional, text, type Param, type ValuesOf } from '../../pipeline/params.js';
import type { Sources } from '../../source/sources.js';
import { loadSharp, percentOf } from '../formats/sharp.js';
import resource from './resource.js';

export const FORMATS = ['jpeg', 'png', 'gif', 'webp'] as const;
const USUAL_QUALITY = 0.9;

function length(about: string): Param<string> {
  const parse = (value: string): string | undefined => (/^\s*\d+%?\s*$/.test(value) ? value.trim() : undefined);
  return { ...text(about, '0'), expects: 'a whole number of pixels, or a percentage such as 50%', parse };
}

const scale = (colour: string): Param<number> => decimal(`What the ${colour} channel is multiplied by.`, [-1, 255], 1);
const offset = (colour: string): Param<number> => decimal(`What is added to the ${colour} channel.`, [-255, 255], 0);

export const params = {
  width: length('The width to scale to. With 0, it follows from the height.'),
  height: length('The height to scale to. With 0, it follows from the width.'),
  'fit-uniform': flag('Keeps the proportions, and fits the image inside `width` and `height`.', false),
  'allow-enlarging': flag('Lets the image grow beyond its own size.', true),
  grayscale: flag('Takes out the colour.', false),
  quality: optional(decimal('The quality of a JPEG or WebP. The default is 0.9.', [0, 1])),
  scaleRed: scale('red'),
  scaleGreen: scale('green'),
  scaleBlue: scale('blue'),
  offsetRed: offset('red'),
  offsetGreen: offset('green'),
  offsetBlue: offset('blue'),
};

interface Size {
  readonly width: number;
  readonly height: number;
}

export default defineReader({
  summary:
    'Serves the image at `src`, scaled or recoloured, in the format that the URI’s extension names or else in its own. It needs the package `sharp` unless it changes nothing.',
  params,
  async read(context) {
    const { params: wanted, sources, request, mime } = context;
    const { resizes, recolours } = changesOf(wanted);
    const { grayscale, quality = USUAL_QUALITY } = wanted;
    if (!resizes && !recolours && !grayscale && quality === USUAL_QUALITY) return resource.read(context);
    const uri = sources.resolve(srcOf(context));
    return convertImage({ uri, bytes: await sources.bytes(uri) }, wanted, mime.typeOf(request.path), sources);
  },
});

/** An image as the parameters want it, of the type `asked` if that can be written, and else of its own. */
export async function convertImage(
  { uri, bytes }: { readonly uri: string; readonly bytes: Uint8Array },
  wanted: ValuesOf<typeof params>,
  asked: string | undefined,
  sources: Sources,
): Promise<{ body: Uint8Array; type: string }> {
  const { grayscale, quality = USUAL_QUALITY } = wanted;
  const { resizes, recolours, scales, offsets } = changesOf(wanted);
  const sharp = await loadSharp(sources);
  try {
    const image = sharp(bytes, { autoOrient: true, failOn: 'error' });
    const own = await image.metadata();
    const format =
      FORMATS.find((one) => asked === `image/${one}`) ?? FORMATS.find((one) => one === own.format) ?? 'jpeg';
    if (resizes) image.resize({ ...scaled(own.autoOrient, wanted), fit: 'fill' });
    if (format === 'jpeg') image.flatten({ background: 'white' });
    // Unlike sharp's own grayscale, this leaves three channels to tint.
    if (grayscale) image.recomb([LUMA, LUMA, LUMA]);
    if (recolours) image.linear(scales, offsets);
    const options = format === 'jpeg' || format === 'webp' ? { quality: percentOf(quality) } : {};
    return { body: await image.toFormat(format, options).toBuffer(), type: `image/${format}` };
  } catch (error) {
    throw new SiteError(`cannot convert the image "${sources.display(uri)}": ${problemOf(error).message}`);
  }
}

function changesOf(wanted: ValuesOf<typeof params>) {
  // In Apache Cocoon, -1 stands for no scaling.
  const scales = [wanted.scaleRed, wanted.scaleGreen, wanted.scaleBlue].map((one) => (one === -1 ? 1 : one));
  const offsets = [wanted.offsetRed, wanted.offsetGreen, wanted.offsetBlue];
  const recolours = scales.some((one) => one !== 1) || offsets.some((one) => one !== 0);
  return { scales, offsets, recolours, resizes: parseInt(wanted.width) > 0 || parseInt(wanted.height) > 0 };
}

const LUMA: [number, number, number] = [0.2126, 0.7152, 0.0722];

function scaled(own: Size, wanted: ValuesOf<typeof params>): Size {
  const [across, down] = (['width', 'height'] as const).map((side) => {
    const number = parseInt(wanted[side]);
    const pixels = wanted[side].endsWith('%') ? Math.max(1, Math.floor((own[side] * number) / 100)) : number;
    return number > 0 ? Math.min(pixels / own[side], wanted['allow-enlarging'] ? Infinity : 1) : undefined;
  });
  const uniform = Math.min(across ?? Infinity, down ?? Infinity);
  // Java rounds up, in single precision.
  const pixels = (side: number, factor = uniform): number =>
    Math.ceil(Math.fround(side * (wanted['fit-uniform'] ? uniform : factor)));
  return { width: pixels(own.width, across), height: pixels(own.height, down) };
}
