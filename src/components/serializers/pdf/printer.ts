import { createRequire } from 'node:module';
import type { Definition } from './definition.js';

type Family = Record<'normal' | 'bold' | 'italics' | 'bolditalics', string | undefined>;

interface Pdfmake {
  addFonts(fonts: Record<string, Family>): void;
  setUrlAccessPolicy(allows: (url: string) => boolean): void;
  setLocalAccessPolicy(allows: (path: string) => boolean): void;
  createPdf(definition: Definition): { getBuffer(): Promise<Uint8Array> };
}

const require = createRequire(import.meta.url);
const pdfmake = require('pdfmake') as Pdfmake;
const files = new Set<string>();

function family(stem: string, faces: readonly string[]): Family {
  const [normal, bold, italics, bolditalics] = faces.map((face) => require.resolve(`${stem}${face}.ttf`));
  for (const file of [normal, bold, italics, bolditalics]) files.add(file ?? '');
  return { normal, bold, italics, bolditalics };
}

const DEJAVU = ['', '-Bold', '-Oblique', '-BoldOblique'];
pdfmake.addFonts({
  text: family('pdfmake/fonts/Roboto/Roboto', ['-Regular', '-Medium', '-Italic', '-MediumItalic']),
  symbols: family('dejavu-fonts-ttf/ttf/DejaVuSans', DEJAVU),
  code: family('dejavu-fonts-ttf/ttf/DejaVuSansMono', DEJAVU),
});
// Images come through the resolver, so pdfmake itself may read only the fonts.
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => files.has(path));

export function print(definition: Definition): Promise<Uint8Array> {
  return pdfmake.createPdf(definition).getBuffer();
}
