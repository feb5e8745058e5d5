import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import initSqlJs from 'sql.js';
import t from 'tap';
import webdav from 'webdav-server';
import { serve } from '../../dist/serve/server.js';
import { accessibilityViolations, launchBrowser, openPage } from '../support/browser.js';
import { formFiles } from '../support/forms.js';
import { makeSite } from '../support/site.js';

t.setTimeout(300_000);
const browser = await launchBrowser(t);

const edited = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')));

/** Moves the site's pages to a WebDAV server, and gives its folder and origin. */
async function moveToWebdav(t, context) {
  const { context: folder } = makeSite(t, {});
  cpSync(join(context, 'pages'), folder, { recursive: true });
  rmSync(join(context, 'pages'), { recursive: true });
  const dav = new webdav.v2.WebDAVServer({ rootFileSystem: new webdav.v2.PhysicalFileSystem(folder) });
  const server = createServer((request, response) => dav.executeRequest(request, response));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  edited(join(context, 'sitemap.xmap'), (text) => text.replace('<pages>pages/', `<pages>webdav://${host}/`));
  return { folder, allow: [`http://${host}`] };
}

/** Serves a copy of the example, and opens the form for the page about silk. */
async function openEditor(t, { onWebdav, javaScriptEnabled = true }) {
  const { context } = makeSite(t, {});
  const filter = (path) => !/states\.db|\.cocoon$/.test(path);
  cpSync(new URL('../../examples/editor', import.meta.url), context, { recursive: true, filter });
  const { folder, allow } = onWebdav ? await moveToWebdav(t, context) : { folder: join(context, 'pages') };
  const { url, close } = await serve({ context, port: 0, write: true, allow });
  t.teardown(close);
  const page = await openPage(t, browser, { javaScriptEnabled });
  await page.goto(url);
  const follow = (locator) => Promise.all([page.waitForEvent('load'), locator.click()]);
  const press = (name, nth = 0) => follow(page.getByRole('button', { name, exact: true }).nth(nth));
  const listed = await page.locator('tr td:first-child a').allTextContents();
  await follow(page.getByRole('link', { name: 'Edit Silk' }));
  const saves = async () => {
    const database = new (await initSqlJs()).Database(readFileSync(join(context, 'states.db')));
    return database.exec('select page, state from saves')[0].values;
  };
  return { page, follow, press, listed, saves, file: join(folder, 'silk.xml') };
}

const SAVED = `<?xml version="1.0" encoding="UTF-8"?>
<!-- Saving keeps this comment, and the ids of the sections. -->
<page date="2024-05-01">
  <title>Silk &amp; &lt;b&gt;satin&lt;/b&gt;</title>
  <section id="reeling">
    <heading>Reeling</heading>
    <text>Several threads are wound together to make one yarn.</text>
  </section>
  <section id="spinning">
    <heading>Spinning</heading>
    <text>A silkworm spins its cocoon from a single thread.</text>
  </section>
  <section>
    <heading>Weaving</heading>
    <text>Warp'); drop table saves; --</text>
  </section>
  <contact>silk@example.org</contact>
</page>
`;

for (const [where, options] of [
  ['in files', {}],
  ['on a WebDAV server', { onWebdav: true }],
  ['in files, without JavaScript', { javaScriptEnabled: false }],
]) {
  t.test(`a page ${where} is edited, saved, recorded and shown`, async (t) => {
    const { page, follow, press, listed, saves, file } = await openEditor(t, options);
    const original = readFileSync(file, 'utf8');
    t.same(listed, ['Moths', 'Silk']);
    const headings = page.getByLabel('Heading');
    await page.getByLabel('Title').fill('Silk & <b>satin</b>');
    await press('Move down');
    await press('Remove');
    t.equal(await headings.count(), 1);
    await page.goBack();
    t.equal(await headings.count(), 2, 'Back brings the removed row back');

    await press('Add a section');
    await headings.last().fill('Weaving');
    await page.getByLabel('Text', { exact: true }).last().fill("Warp'); drop table saves; --");
    await page.getByText('Details').click();
    await page.getByLabel('In review').check();
    await page.getByLabel('Contact').fill('silk at example');
    await page.getByText('Content', { exact: true }).click();
    await press('Save');
    t.match(await page.locator('#contact .forms-error').textContent(), /Enter an email address/);
    t.ok(await page.getByLabel('Contact').isVisible(), 'the tab with the error opens');
    t.equal(await page.getByLabel('Contact').inputValue(), 'silk at example');
    t.equal(await page.getByLabel('Title').inputValue(), 'Silk & <b>satin</b>');
    t.equal(readFileSync(file, 'utf8'), original);

    await page.getByLabel('Contact').fill('silk@example.org');
    await Promise.all([page.waitForURL(/silk\.html$/), page.getByLabel('Contact').press('Enter')]);
    t.equal(await page.locator('h1').textContent(), 'Silk & <b>satin</b>');
    t.same(await page.locator('h2').allTextContents(), ['Reeling', 'Spinning', 'Weaving']);
    t.equal(readFileSync(file, 'utf8'), SAVED);

    await page.goBack();
    await page.getByLabel('Contact').fill('silk@example.org');
    await press('Save');
    t.same(await saves(), [['silk', 'review']], 'saving the same again after Back records nothing more');
    await follow(page.getByRole('link', { name: 'All pages' }));
    t.match(await page.locator('tr').last().innerText(), /satin<\/b>\s+review\s+1/);
    t.same(page.errors, []);
  });

  if (options.javaScriptEnabled === false) continue;
  t.test(`a page ${where} that has changed meanwhile is not saved over, and the input stays`, async (t) => {
    const { page, press, file } = await openEditor(t, options);
    await page.getByLabel('Title').fill('Mine');
    edited(file, (text) => text.replace('<title>Silk', '<!--theirs--><title>Theirs'));
    await press('Save');
    t.match(await page.getByRole('alert').textContent(), /has changed since it was loaded/);
    t.equal(await page.getByLabel('Title').inputValue(), 'Mine');
    t.match(readFileSync(file, 'utf8'), '<title>Theirs');
    await press('Save over the other change');
    t.match(readFileSync(file, 'utf8'), '<!--theirs--><title>Mine</title>');
  });
}

t.test('axe finds nothing wrong with the form, on either tab, with errors or without', async (t) => {
  const { page, press } = await openEditor(t, {});
  t.same(await accessibilityViolations(page), []);
  await page.getByLabel('Title').fill('');
  await page.getByText('Details').click();
  await page.getByLabel('Contact').fill('x');
  await press('Save');
  t.same(await accessibilityViolations(page), []);
  await page.getByRole('link', { name: 'Title' }).click();
  t.equal(await page.evaluate('document.activeElement.name'), 'title', 'a link in the summary opens its tab');
  t.same(await accessibilityViolations(page), []);
});

t.test('groups lay out every kind of control, and keep their panels without JavaScript', async (t) => {
  const items = '<fd:selection-list><fd:item value="One"/><fd:item value="Two"/></fd:selection-list>';
  const widget = (kind, id, inside = '') => `<fd:${kind} id="${id}"><fd:label>${id}</fd:label>${inside}</fd:${kind}>`;
  const use = (id, styling = '') => `<ft:widget id="${id}"><fi:styling ${styling}/></ft:widget>`;
  const group = (label, styling, content, state = '') =>
    `<fi:group><fi:label>${label}</fi:label><fi:styling ${styling}/>${state}<fi:items>${content}</fi:items></fi:group>`;
  const layouts = ['column', 'columns', 'row', 'rows'];
  const lists =
    use('Select', 'submit-on-change="true"') + use('Radio', 'list-type="radio"') + use('Boxes') + use('Free');
  const others = use('Box') + use('File') + use('Shown') + use('Date') + use('Table');
  const files = formFiles({
    widgets: [
      ...layouts.flatMap((layout) => [widget('field', `${layout}1`), widget('field', `${layout}2`)]),
      ...['Select', 'Radio'].map((id) => widget('field', id, items)),
      widget('multivaluefield', 'Boxes', items) + widget('multivaluefield', 'Free') + widget('booleanfield', 'Box'),
      widget('upload', 'File') + widget('output', 'Shown', '<fd:initial-value>Fixed</fd:initial-value>'),
      widget('field', 'Date', '<fd:datatype base="date"/><fd:hint>Any day.</fd:hint><fd:help>Not today.</fd:help>'),
      `<fd:repeater id="Table" initial-size="2"><fd:widgets>${widget('field', 'Cell')}</fd:widgets></fd:repeater>`,
      widget('field', 'state', '<fd:datatype base="integer"/>') + widget('action', 'Again'),
    ].join(''),
    template: [
      ...layouts.map((name) => group(name, `type="fieldset" layout="${name}"`, use(`${name}1`) + use(`${name}2`))),
      group(
        'Panel',
        'type="choice"',
        group('Lists', 'layout="columns"', lists) + group('Others', 'layout="columns"', others),
        '<fi:state><ft:widget id="state"/></fi:state>',
      ),
      group('Tabs', 'type="tabs"', group('First', '', '<p>first text</p>') + group('Second', '', '<p>second text</p>')),
      use('Again'),
    ].join(''),
  });
  const { url, close } = await serve({ context: makeSite(t, files).context, port: 0 });
  t.teardown(close);
  const page = await openPage(t, browser, { javaScriptEnabled: false });
  await page.goto(`${url}start`);
  const side = async (first, second) => {
    const [a, b] = await Promise.all([first, second].map((selector) => page.locator(selector).boundingBox()));
    return b.y >= a.y + a.height ? 'below' : b.x >= a.x + a.width ? 'beside' : 'over';
  };
  const arrangement = async (name) => [
    await side(`[for="${name}1:input"]`, `#${name}1`),
    await side(`#${name}1`, `#${name}2`),
  ];
  t.same(await Promise.all(layouts.map(arrangement)), [
    ['below', 'below'],
    ['beside', 'below'],
    ['beside', 'beside'],
    ['below', 'beside'],
  ]);

  const shown = () =>
    Promise.all(['#Select', '#File', 'text=first text', 'text=second text'].map((one) => page.isVisible(one)));
  t.same(await shown(), [true, false, true, false]);
  await page.getByLabel('Panel', { exact: true }).last().selectOption('Others');
  await page.getByText('Second', { exact: true }).click();
  t.same(await shown(), [false, true, false, true]);
  await Promise.all([page.waitForURL(/next$/), page.getByText('Again').click()]);
  t.same(await shown(), [false, true, false, true]);

  const scripted = await openPage(t, browser);
  await scripted.goto(`${url}start`);
  t.same(await accessibilityViolations(scripted), []);
  t.notOk(await scripted.getByText('Update').isVisible());
  await Promise.all([scripted.waitForURL(/next$/), scripted.getByLabel('Select').selectOption('Two')]);
  t.equal(await scripted.getByLabel('Select').inputValue(), 'Two', 'a change sends the form where scripts run');
  await scripted.locator('[name=state]').selectOption('Others');
  t.same(await accessibilityViolations(scripted), []);
});
