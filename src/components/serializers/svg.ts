import { problemOf, SiteError } from '../../diagnostic/site-error.js';
import { defineSerializer } from '../../pipeline/component.js';
import { decimal, oneOf, optional, text } from '../../pipeline/params.js';
import { attributeOf, rootElement, type Element } from '../../xml/tree.js';
import { loadSharp, percentOf } from '../formats/sharp.js';
import { selfContained } from './rendering/self-contained.js';

/** CSS pixels in each unit. Sharp on its own would make an inch 72 pixels. */
const PIXELS: Readonly<Record<string, number>> = { in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 96 / 72, pc: 16 };
const SIDE = [1, 32767] as const;

export default defineSerializer({
  summary: 'Draws SVG as a PNG or JPEG image, with the fonts of this machine. It needs the package `sharp`.',
  params: {
    format: optional(
      oneOf(['png', 'jpeg', 'jpg', 'tiff'], 'The format, where the declaration’s `mime-type` names none.'),
    ),
    width: optional(decimal('The width in pixels, in place of the drawing’s own.', SIDE)),
    height: optional(decimal('The height in pixels, in place of the drawing’s own.', SIDE)),
    background_color: optional({
      ...text('The colour behind the drawing. The default is none for PNG and white for JPEG.'),
      expects: 'a colour such as #ffcc00',
      parse: (value) => /^\s*#?([0-9a-f]{6})\s*$/i.exec(value)?.[1],
    }),
    quality: decimal('The quality of a JPEG.', [0, 1], 0.9),
  },
  async serialize(input, context) {
    const { params, config, sources } = context;
    const root = rootElement(input);
    if (root?.name.local !== 'svg') {
      throw new SiteError(`an image is drawn from SVG, but the root element is <${root?.name.qualified ?? ''}>`);
    }
    const named = (config && attributeOf(config, 'mime-type')) ?? params.format ?? '';
    const format = /jpe?g/i.test(named) ? 'jpeg' : /tiff/i.test(named) ? 'tiff' : 'png';
    const background = params.background_color ?? (format === 'jpeg' ? 'ffffff' : undefined);
    const { width, height } = (params.width ?? params.height) ? params : physicalSize(root);
    const svg = await selfContained(input, context);
    const sharp = await loadSharp(sources);
    try {
      const image = sharp(svg, { unlimited: true });
      const [across, down] = [width, height].map((side) => side && Math.max(1, Math.round(side)));
      if (across || down)
        image.resize(across, down, { fit: 'contain', background: background ? `#${background}` : 'transparent' });
      if (background) image.flatten({ background: `#${background}` });
      image.toFormat(format, format === 'jpeg' ? { quality: percentOf(params.quality) } : {});
      return { body: await image.toBuffer(), type: `image/${format}` };
    } catch (error) {
      throw new SiteError(`cannot draw the SVG: ${problemOf(error).message}`);
    }
  },
});

function physicalSize(svg: Element): { width?: number; height?: number } {
  const pixels = (side: string): number | undefined => {
    const [, number, unit = ''] = /^\s*([\d.]+)(\w\w)\s*$/.exec(attributeOf(svg, side) ?? '') ?? [];
    return Number(number) * (PIXELS[unit] ?? 0) || undefined;
  };
  return { width: pixels('width'), height: pixels('height') };
}
