import { buildable } from './build.js';

export const XDOCS = 'src/documentation/content/xdocs/';

/** A source file with one of Forrest's doctypes, such as `Documentation V2.0`. */
export const withDoctype = (type, root, xml) =>
  `<!DOCTYPE ${root} PUBLIC "-//APACHE//DTD ${type}//EN" "http://forrest.apache.org/dtd/any.dtd">\n${xml}`;

export const xdoc = (title, body = '', version = '2.0') =>
  withDoctype(
    `Documentation V${version}`,
    'document',
    `<document><header><title>${title}</title></header><body>${body}</body></document>`,
  );

/** A `site.xml` with a menu entry for each page. */
export const siteOf = (...pages) =>
  `<site label="S">${pages.map((page, index) => `<p${index} label="${page}" href="${page}.html"/>`).join('')}</site>`;

/** A project with no PDFs and no search index, which take most of a build. Paths that start with `@` are documents. */
export function forrestSite(t, files, options = {}) {
  const all = {
    'forrest.properties': '',
    'src/documentation/skinconf.xml': '<skinconfig><disable-pdf-link>true</disable-pdf-link></skinconfig>',
    '@index.xml': xdoc('Home'),
    ...files,
  };
  const placed = Object.entries(all).filter(([, text]) => text !== undefined);
  const paths = Object.fromEntries(placed.map(([path, text]) => [path.replace(/^@/, XDOCS), text]));
  return buildable(t, paths, { exclude: ['pagefind/**'], jobs: 1, ...options });
}

export const buildForrest = (t, files, options) => forrestSite(t, files, options).build();

const between = (html, start, end) => String(html).split(start)[1]?.split(end)[0];
export const articleOf = (html) => between(html, '<article>', '</article>');
export const menuOf = (html) => between(html, '<nav id="docs-menu"', '</nav>');
export const valuesOf = (name, html) => [...html.matchAll(new RegExp(` ${name}="([^"]*)"`, 'g'))].map(([, one]) => one);

/** Each failure of a build as `file:line message`. */
export const failuresOf = ({ broken, errors }) =>
  [...broken, ...errors].map(
    ({ problem: { location, message } }) => `${location?.uri.split('/').at(-1)}:${location?.line} ${message}`,
  );
