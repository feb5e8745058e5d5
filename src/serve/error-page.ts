import { STATUS_CODES } from 'node:http';
import type { Location, Step } from '../diagnostic/site-error.js';
import { elementOf } from '../sitemap/nodes.js';
import { showTemplate } from '../sitemap/template.js';
import type { Dependency } from '../source/dependency.js';
import { digest } from '../source/digest.js';
import { excerptAt } from '../source/excerpt.js';
import { decodeLoosely, displayLocation, displayUri } from '../source/uri.js';
import { buildTree, type TreeBuilder } from '../xml/builder.js';
import { serialize } from '../xml/serialize.js';
import { ERROR_STYLE } from './error-style.js';
import type { Pattern } from './nearest-patterns.js';
import type { Passed } from './pages.js';
import type { Fault, Reply } from './reply.js';

export const HTML = 'text/html; charset=utf-8';
const LINES_AROUND = 3;
const MOST_ROWS = 60;

/** All that the page for a fault shows. */
export interface Explanation extends Fault {
  readonly url: string;
  /** The URI of the site's folder, which paths are shown from. */
  readonly context: string;
  readonly patterns?: readonly Pattern[];
  /** The path of the site's home page. */
  readonly home?: string;
}

/** A line of a table: what happened, in what way, and where that is written. */
interface Row {
  readonly label: string;
  readonly detail?: string;
  readonly location?: Location;
  readonly depth?: number;
}

/** The reply that explains a fault. */
export function faultReply(explanation: Explanation, reads: Dependency): Reply {
  const { problem, route } = explanation;
  const body = serialize(
    buildTree('', (out) => page(out, explanation)),
    { method: 'html', 'html-version': '5', indent: 'no' },
  );
  const status = problem.status ?? 500;
  return { status, type: HTML, body, version: digest(body), headers: [], reads, fault: { problem, route } };
}

function page(out: TreeBuilder, { url, problem, route, patterns = [], context, home }: Explanation): void {
  const { status = 500, message, hint, location, trail = [], stack } = problem;
  const heading = `${status} ${status === 500 ? 'This page fails' : (STATUS_CODES[status] ?? 'Error')}`;
  const table = (title: string, rows: readonly Row[]): void => section(out, title, rows, context);
  out.element('html', { lang: 'en', class: status < 500 ? 'absent' : 'failed' }, () => {
    out.element('head', {}, () => {
      out.element('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' });
      out.element('title', {}, `${heading}: ${shown(decodeLoosely(url))}`);
      out.element('style', {}, ERROR_STYLE);
    });
    out.element('body', {}, () =>
      out.element('main', {}, () => {
        out.element('p', { class: 'status' }, () => {
          out.element('strong', {}, heading);
          out.element('code', {}, shown(decodeLoosely(url)));
        });
        out.element('h1', {}, () => sentence(out, message));
        if (hint) out.element('p', { class: 'hint' }, () => sentence(out, hint));
        if (location?.line) excerpt(out, location, context);
        else if (location) out.element('p', { class: 'place' }, `in ${shown(displayLocation(location, context))}`);
        const isOnRoute = ({ location: at }: Step): boolean =>
          route.some(({ statement }) => statement.location.uri === at?.uri && statement.location.line === at.line);
        table(
          'Reached through',
          trail.filter((step) => !isOnRoute(step)),
        );
        table(
          'Route through the sitemap',
          route.map((passed) => rowOf(passed, context)),
        );
        table(
          'Nearest patterns',
          patterns.map(({ text, location: at, internalOnly }) => ({
            label: internalOnly ? 'internal only' : 'match',
            detail: `"${text}"`,
            location: at,
          })),
        );
        if (stack) {
          out.element('details', {}, () => {
            out.element('summary', {}, 'JavaScript stack');
            out.element('pre', { tabindex: 0 }, shown(stack));
          });
        }
        if (home) out.element('footer', {}, () => out.element('a', { href: home }, 'Home page'));
      }),
    );
  });
}

function excerpt(out: TreeBuilder, location: Location, context: string): void {
  const lines = excerptAt(location, LINES_AROUND);
  out.element('figure', {}, () => {
    out.element('figcaption', {}, shown(displayLocation(location, context)));
    if (lines.length === 0) return;
    out.element('pre', { tabindex: 0 }, () => {
      for (const { number, text } of lines) {
        out.element(number === location.line ? 'mark' : 'span', { 'data-line': number }, `${shown(text)}\n`);
      }
    });
  });
}

function section(out: TreeBuilder, title: string, rows: readonly Row[], context: string): void {
  if (rows.length === 0) return;
  out.element('h2', {}, title);
  // A long route ends at the failure, so its end matters most.
  if (rows.length > MOST_ROWS) out.element('p', { class: 'place' }, `after ${rows.length - MOST_ROWS} earlier steps`);
  out.element('table', {}, () => {
    for (const { label, detail = '', location, depth } of rows.slice(-MOST_ROWS)) {
      out.element('tr', {}, () => {
        out.element('th', { scope: 'row', style: depth ? `--depth: ${Math.min(depth, 6)}` : undefined }, shown(label));
        out.element('td', {}, shown(detail));
        out.element('td', {}, location && shown(displayLocation({ ...location, column: undefined }, context)));
      });
    }
  });
}

function rowOf({ statement, depth, variables = {} }: Passed, context: string): Row {
  const values = Object.entries(variables).filter(([name]) => name !== '0');
  const details = values.map(([name, value]) =>
    statement.kind === 'match' ? `{${name}} = ${value}` : `${name}="${displayUri(value, context)}"`,
  );
  if (statement.kind === 'match') details.unshift(`"${showTemplate(statement.pattern)}"`);
  const label = elementOf(statement);
  return { label, detail: details.join('  '), location: statement.location, depth };
}

/** The style gives it a capital, unless it starts with a name. Copied, it reads as the command line has it. */
function sentence(out: TreeBuilder, text: string): void {
  out.element('span', { class: /^[a-z]+ /.test(text) ? 'sentence' : undefined }, shown(text));
}

/** Text without the control characters that no page may hold. */
function shown(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\uFFFD');
}
