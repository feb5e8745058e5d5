import { convertImage, FORMATS, params } from '../components/readers/image.js';
import { oneOf, optional, valuesOf } from '../pipeline/params.js';
import { gathered } from './bytes.js';
import { asText, type Parameters } from './components.js';
import { defineStage, type Stage } from './stage.js';

const format = optional(oneOf(FORMATS, 'The format to write.'));

/** Scales or recolours an image by the `image` reader's parameters, and writes it as `format` or else in its own. */
export function scaleImage(
  parameters: Parameters & { readonly format?: (typeof FORMATS)[number] },
): Stage<'bytes', 'bytes'> {
  const given = asText(parameters);
  return defineStage({
    name: 'scaleImage',
    takes: 'bytes',
    gives: 'bytes',
    setup: () => valuesOf({ ...params, format }, (name) => given[name]),
    async execute(input, { sources }, wanted) {
      const { uri = sources.base } = input;
      const image = { uri, bytes: await gathered(input) };
      const { body, type } = await convertImage(image, wanted, `image/${wanted.format}`, sources);
      return { chunks: [body], uri, type };
    },
  });
}
