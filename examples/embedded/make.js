// Makes a page and its picture with no sitemap: node make.js [FOLDER]
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { asTree, clean, fromFile, include, inSubtree, parse, pipeline, pullStage } from 'cocoon/pipeline';
import { scaleImage, serialize, toFile, transform } from 'cocoon/pipeline';

const context = fileURLToPath(new URL('.', import.meta.url));
const folder = process.argv[2] ?? 'build';

const withoutDrafts = pullStage('withoutDrafts', async function* (reader) {
  const isInDraft = inSubtree({ attributes: { status: 'draft' } });
  for await (const event of reader) if (!isInDraft(event)) yield event;
});

await pipeline(fromFile('catalog.xml'))
  .pipe(parse())
  .pipe(include())
  .pipe(withoutDrafts)
  .pipe(clean())
  .pipe(asTree())
  .pipe(transform('xslt', { src: 'page.xsl', parameters: { title: 'Wild silks' } }))
  .pipe(serialize('html5'))
  .end(toFile(resolve(folder, 'index.html')))
  .run({ context });

await pipeline(fromFile('logo.svg'))
  .pipe(scaleImage({ width: 64, format: 'png' }))
  .end(toFile(resolve(folder, 'logo.png')))
  .run({ context });
