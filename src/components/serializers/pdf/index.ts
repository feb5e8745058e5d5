import type { Definition } from './definition.js';
import { defineSerializer } from '../../../pipeline/component.js';
import { optionalPackage } from '../../../pipeline/optional-package.js';
import { oneOf } from '../../../pipeline/params.js';
import { attributeOf, descendantElements, textOf } from '../../../xml/tree.js';
import { blocksOf } from './blocks.js';
import { Destinations } from './destinations.js';
import { loadImages } from './images.js';
import { accentOf, INK } from './look.js';

const printer = optionalPackage('pdfmake dejavu-fonts-ttf', 'writing a PDF', () => import('./printer.js'));
/** In points. */
const PAPER = { A4: { width: 595.28, height: 841.89 }, letter: { width: 612, height: 792 } };
const MARGIN = 62;
const UNDRAWN = /(?![\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{sc=Armn}\p{sc=Geor}\p{sc=Zyyy}])\p{L}/u;

export default defineSerializer({
  summary:
    'Writes an HTML document as a PDF with bookmarks, without Java. It lays out text, lists, tables, code and ' +
    'images in a style of its own, and reads no CSS.',
  params: { paper: oneOf(['A4', 'letter'], 'The size of the pages.', 'A4') },
  async serialize(input, context) {
    const { params, sources } = context;
    const { print } = await printer(sources);
    const elements = [...descendantElements(input)];
    const all = (local: string) => elements.filter(({ name }) => name.local === local);
    const meta = (name: string): string =>
      all('meta')
        .flatMap((one) => (attributeOf(one, 'name') === name && attributeOf(one, 'content')) || [])
        .join(', ');
    const [body = input] = all('body');
    const [title = ''] = all('title').map(textOf);
    const [letter] = UNDRAWN.exec(textOf(body)) ?? [];
    if (letter) {
      sources.warn({
        message: `the PDF cannot show "${letter}", as it sets only alphabets such as Latin, Greek and Cyrillic`,
        hint: 'ask for no PDF of this page, or make it with the fo2pdf serializer',
      });
    }
    const paper = PAPER[params.paper];
    const destinations = new Destinations(all('base').map((base) => attributeOf(base, 'href'))[0]);
    const images = await loadImages(all('img'), context);
    const sheet = { accent: accentOf(meta('theme-color')), destinations, images };
    const content = blocksOf(body.children, { sheet, width: paper.width - 2 * MARGIN, style: {} });
    destinations.connect();
    const small = { fontSize: 8, color: INK.muted, lineHeight: 1 };
    const definition: Definition = {
      content,
      pageSize: paper,
      pageMargins: [MARGIN, 72, MARGIN, 66],
      defaultStyle: { font: 'text', fontSize: 10, lineHeight: 1.28, color: INK.text },
      language: all('html').map((html) => attributeOf(html, 'lang'))[0],
      info: {
        title,
        author: meta('author'),
        subject: meta('description'),
        creator: 'cocoon',
        // The time of the build would change the file each time.
        creationDate: new Date(0),
      },
      header: (page) => ({
        columns: [
          { text: meta('application-name'), bold: true, color: sheet.accent, width: 'auto' },
          { text: page > 1 ? title : '', alignment: 'right' },
        ],
        columnGap: 20,
        margin: [MARGIN, 38, MARGIN, 0],
        ...small,
      }),
      footer: (page, pages) => ({
        columns: [{ text: meta('copyright') }, { text: `${page} / ${pages}`, alignment: 'right', width: 50 }],
        margin: [MARGIN, 24, MARGIN, 0],
        ...small,
      }),
    };
    return { body: await print(definition), type: 'application/pdf' };
  },
});
