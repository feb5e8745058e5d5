/* global document, getComputedStyle, window */
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { accessibilityViolations, launchBrowser, openPage, serveFolder } from '../support/browser.js';
import { buildable } from '../support/build.js';
import { forrestSite, xdoc } from '../support/forrest.js';
import { readFiles } from '../support/site.js';

const HOSTILE = '<img src=x onerror="window.ran=1"> &lt;';
const skeleton = readFiles(fileURLToPath(new URL('../../site-skeleton', import.meta.url)));
const site = buildable(
  t,
  {
    ...skeleton,
    // Yellow is the hardest colour to keep legible.
    'sitemap.xmap': skeleton['sitemap.xmap']
      .replace('value="#4f46e5"/>', 'value="#ffd500"/><map:parameter name="tabs" value="true"/>')
      .replace('"pdf" value="true"', '"url" value="https://example.org/docs/"'),
    'content/guide/deep/index.md': '# Deep',
    'content/guide/deep/wide one.md': `---
title: '${HOSTILE}'
author: The team
---
${['note', 'tip', 'important', 'warning', 'caution'].map((kind) => `> [!${kind}]\n> A [link](index.md) and \`code\`.\n`).join('\n')}
## Zebras

Quagga \`${HOSTILE}\` ${'unbroken'.repeat(20)}

\`\`\`js
const wide = [${'1234567, '.repeat(30)}];
\`\`\`

## Table

${'| heading '.repeat(20)}|
${'|---'.repeat(20)}|
${'| cell '.repeat(20)}|
`,
  },
  { strict: true },
);
t.setTimeout(300_000);
let top;
let browser;
t.before(async () => {
  if (!(await site.build()).ok) throw new Error('the site does not build');
  top = await serveFolder(t, site.dest, '/docs/');
  browser = await launchBrowser(t);
});

const WIDE = 'guide/deep/wide%20one.html';
const DESK = { viewport: { width: 1400, height: 900 } };
const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true };

async function visit(t, path, options = DESK) {
  const page = await openPage(t, browser, options);
  await page.goto(top + path);
  return page;
}

async function search(page, words) {
  await page.keyboard.press('/');
  await page.keyboard.type(words);
  await page.locator('.search mark', { hasText: words }).first().waitFor();
}

const focused = (page) => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
const background = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
const WHITE = 'rgb(255, 255, 255)';

t.test('search finds a section by keyboard, shows markup as text, and asks no other host', async (t) => {
  const page = await openPage(t, browser, DESK);
  const asked = [];
  page.context().on('request', (request) => asked.push(request.url()));
  await page.goto(`${top}guide/writing.html`);
  await search(page, 'quagga');
  t.equal(await page.locator('.search strong').first().textContent(), HOSTILE);
  t.match(await page.locator('.search a').last().textContent(), 'Quagga <img src=x onerror="window.ran=1">');
  t.equal(await page.locator('.search img').count(), 0);
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await page.waitForURL(`${top}${WIDE}#zebras`);
  t.ok(asked.includes(`${top}pagefind/pagefind.js`));
  t.same(
    asked.filter((url) => !url.startsWith(top)),
    [],
  );
  t.same(page.errors, []);
});

t.test('search says when nothing matches, and Escape gives the focus back', async (t) => {
  const page = await visit(t, 'index.html');
  await page.getByRole('button', { name: 'Search' }).press('Enter');
  await page.keyboard.type('xxqqzz');
  await page.getByText('Nothing matches “xxqqzz”.').waitFor();
  await page.keyboard.press('Escape');
  t.notOk(await page.locator('dialog').isVisible());
  t.match(await focused(page), /^Search/);
});

t.test('the keyboard skips to the content, opens a group and follows the menu', async (t) => {
  const page = await visit(t, 'guide/writing.html');
  await page.keyboard.press('Tab');
  t.equal(await focused(page), 'Skip to content');
  await page.keyboard.press('Enter');
  t.equal(await page.evaluate(() => document.activeElement.localName), 'main');
  await page.keyboard.press('Shift+Tab');
  t.equal(await focused(page), HOSTILE);
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Enter');
  t.notOk(await page.locator('.menu').getByText(HOSTILE).isVisible());
  for (const key of ['Enter', 'Tab', 'Enter']) await page.keyboard.press(key);
  await page.waitForURL(top + WIDE);
});

t.test('colours follow the system until the reader chooses, and the choice lasts', async (t) => {
  const page = await visit(t, 'index.html', { ...DESK, colorScheme: 'dark' });
  t.not(await background(page), WHITE);
  await page.getByRole('button', { name: 'Dark colours', pressed: true }).click();
  await page.goto(top + WIDE);
  t.equal(await background(page), WHITE);
});

t.test('the copy button copies the code alone', async (t) => {
  const page = await visit(t, 'guide/publishing.html', { ...DESK, permissions: ['clipboard-read', 'clipboard-write'] });
  await page.getByRole('button', { name: 'Copy' }).first().click();
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  t.equal(await page.evaluate(() => navigator.clipboard.readText()), 'cocoon build --strict');
});

t.test('on a phone nothing sticks out, and the menu opens even without JavaScript', async (t) => {
  const page = await visit(t, WIDE, { ...PHONE, javaScriptEnabled: false });
  t.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
  t.notOk(await page.getByRole('button', { name: 'Search' }).isVisible());
  const link = page.locator('.menu').getByRole('link', { name: 'Writing' });
  t.notOk(await link.isVisible());
  await page.getByRole('button', { name: 'Menu' }).tap();
  await link.tap();
  await page.waitForURL(`${top}guide/writing.html`);
});

t.test('a printed page is the article alone, dark on light', async (t) => {
  const page = await visit(t, WIDE, { ...DESK, colorScheme: 'dark' });
  await page.emulateMedia({ media: 'print' });
  t.equal(await background(page), WHITE);
  t.equal(await page.locator('header:visible, nav:visible').count(), 0);
});

t.test('the 404 page works at any depth', async (t) => {
  const page = await visit(t, 'no/such/page.html');
  t.equal(await page.locator('.masthead').evaluate((bar) => getComputedStyle(bar).position), 'sticky');
  await page.getByRole('link', { name: 'home page' }).click();
  await page.waitForURL(`${top}index.html`);
});

for (const colorScheme of ['light', 'dark']) {
  t.test(
    `axe finds no violation in the ${colorScheme} scheme, on a desk or a phone`,
    { timeout: 120_000 },
    async (t) => {
      for (const [screen, paths] of [
        [DESK, ['index.html', 'guide/writing.html', 'all-pages.html', WIDE]],
        [PHONE, ['404.html', WIDE]],
      ]) {
        const page = await openPage(t, browser, { ...screen, colorScheme });
        for (const path of paths) {
          await page.goto(top + path);
          t.same(await accessibilityViolations(page), [], path);
        }
        if (screen === PHONE) await page.getByRole('button', { name: 'Menu' }).tap();
        else await search(page, 'page');
        t.same(await accessibilityViolations(page), []);
      }
    },
  );
}

t.test('a Forrest project’s extra-css applies in light colours, and not in dark ones', async (t) => {
  const project = forrestSite(t, {
    '@index.xml': xdoc('Home', '<p class="own">Text</p>'),
    'src/documentation/skinconf.xml':
      '<skinconfig><disable-pdf-link>true</disable-pdf-link><extra-css>.own { color: rgb(1, 2, 3) }</extra-css></skinconfig>',
  });
  await project.build();
  const address = await serveFolder(t, project.dest);
  const isApplied = async (colorScheme) => {
    const page = await openPage(t, browser, { colorScheme });
    await page.goto(address);
    return (await page.$eval('.own', (element) => getComputedStyle(element).color)) === 'rgb(1, 2, 3)';
  };
  t.same([await isApplied('light'), await isApplied('dark')], [true, false]);
});
