import { readFileSync } from 'node:fs';
import t from 'tap';
import { referencePages } from '../../docs/reference.js';
import { buildable } from '../support/build.js';

const page = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');

t.test('the reference pages are those that the declarations give; "npm run docs" writes them', async (t) => {
  for (const [name, text] of Object.entries(await referencePages())) t.equal(page(name), text, name);
});

t.test('the files of the tutorial build into the pages that it describes', async (t) => {
  const blocks = page('tutorial.md').matchAll(/^```\w+ title="(.+)"\n([^]*?)^```/gm);
  const site = buildable(t, Object.fromEntries([...blocks].map(([, name, text]) => [name, text])), { strict: true });
  site.edit({ 'birds/.DS_Store': '', 'birds/wren.xml~': '' });
  const { ok, out } = await site.build();
  t.ok(ok);
  t.same(Object.keys(out), ['birds/swift.html', 'birds/wren.html', 'index.html', 'look.css']);
  t.match(out['index.html'], '<a href="birds/wren.html">Wren</a>');
  t.match(out['birds/wren.html'], /href="..\/look.css"[^]*<i>Troglodytes troglodytes<\/i>/);
});
