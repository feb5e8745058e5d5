import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import mime from 'mime';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

/** Starts the Chromium on the PATH, and stops it when the test ends. */
export async function launchBrowser(t) {
  const folders = process.env.PATH.split(delimiter);
  const executablePath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!executablePath) throw new Error(`browser tests need one of ${NAMES.join(', ')} on the PATH`);
  const browser = await chromium.launch({ executablePath });
  t.teardown(() => browser.close());
  return browser;
}

/** Opens a page in a fresh profile with Playwright's context `options`. `page.errors` gathers what its scripts throw. */
export async function openPage(t, browser, options = {}) {
  const context = await browser.newContext(options);
  t.teardown(() => context.close());
  const page = Object.assign(await context.newPage(), { errors: [] });
  page.on('pageerror', (error) => page.errors.push(error.message));
  return page;
}

/** Serves a folder on loopback under `prefix`, as a static host does, and gives its URL. */
export async function serveFolder(t, folder, prefix = '/') {
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, 'http://localhost').pathname).replace(/\/$/, '/index.html');
    const asked = join(folder, path.slice(prefix.length));
    const found = path.startsWith(prefix) && statSync(asked, { throwIfNoEntry: false })?.isFile();
    const file = found ? asked : join(folder, '404.html');
    response.writeHead(found ? 200 : 404, { 'content-type': mime.getType(file) ?? 'application/octet-stream' });
    response.end(existsSync(file) ? readFileSync(file) : '');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}${prefix}`;
}

/** What axe finds wrong with a page as it stands, one line for each element. */
export async function accessibilityViolations(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const { violations } = await page.evaluate('axe.run()');
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target.join(' ')}`));
}
