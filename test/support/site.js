import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { resolveSettings } from '../../dist/build/settings.js';
import { Site } from '../../dist/site/site.js';

/** A whole sitemap from its sections. */
export const sitemapOf = (sections) =>
  `<map:sitemap xmlns:map="http://apache.org/cocoon/sitemap/1.0">${sections}</map:sitemap>`;

/** A sitemap with one pipeline, and any components. */
export const sitemap = (statements, components = '') =>
  sitemapOf(
    `<map:components>${components}</map:components><map:pipelines><map:pipeline>${statements}</map:pipeline></map:pipelines>`,
  );

export const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

/** A `map:parameter` for each entry. */
export const parameters = (values) =>
  Object.entries(values)
    .map(([name, value]) => `<map:parameter name="${name}" value="${escaped(String(value))}"/>`)
    .join('');

export const stylesheet = (templates, version = '1.0') =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${templates}</xsl:stylesheet>`;

/** Writes files, by their paths from `folder`. A content of `null` removes one. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (content === null) rmSync(path, { recursive: true, force: true });
    else writeFileSync(path, content);
  }
}

/** The text of every file in a folder, by path. */
export function readFiles(folder, encoding = 'utf8') {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map((entry) => join(entry.parentPath, entry.name)).sort();
  return Object.fromEntries(
    paths.map((path) => [relative(folder, path).replaceAll(sep, '/'), readFileSync(path, encoding)]),
  );
}

/** Writes a site into a folder that goes when the test ends. `context` and `dest` stand side by side. */
export function makeSite(t, files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'cocoon-')));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  const context = join(folder, 'site');
  mkdirSync(context);
  writeFiles(context, files);
  return { context, dest: join(folder, 'out') };
}

/**
 * Writes a site, and gives a function that asks it for a URI. The answer has `status`, `type`, `body`, `text` without
 * any XML declaration, `warnings`, and for a failure `error`: its file, line and message.
 */
export function openSite(t, files, options = {}) {
  const folders = makeSite(t, files);
  const site = new Site(resolveSettings({ ...folders, ...options }).site);
  const shown = ({ location, message }) =>
    `${location?.uri.replace(site.context, '') ?? ''}${location?.line ? `:${location.line}` : ''} ${message}`;
  const get = async (uri, request = {}) => {
    const { answer, trace, headers, queryRead } = await site.respond({ uri, ...request }, site.snapshot());
    const { problem } = answer;
    const body = answer.body && Buffer.from(answer.body.path ? readFileSync(answer.body.path) : answer.body);
    return {
      status: answer.status ?? problem?.status ?? (problem ? 500 : 302),
      type: answer.type,
      body,
      text: body?.toString().replace(/^<\?xml .*?\?>\s*/, ''),
      redirect: answer.uri,
      error: problem && shown(problem),
      warnings: trace.warnings.map(shown),
      problem,
      headers,
      queryRead,
      trace,
    };
  };
  return Object.assign(get, folders, { site });
}
