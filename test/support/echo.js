import { escaped, openSite, sitemap, stylesheet } from './site.js';

/** The files that `echo` needs. */
const echoFiles = {
  'doc.xml': '<doc/>',
  'echo.xsl': stylesheet(
    '<xsl:param name="v"/><xsl:template match="/"><o><xsl:value-of select="$v"/></o></xsl:template>',
  ),
};

/** Stages that turn any input into a template's value. */
export const show = (template) =>
  `<map:transform src="context://echo.xsl"><map:parameter name="v" value="${escaped(template)}"/></map:transform>`;

/** Statements that answer with a template's value as text. */
export const echo = (template) =>
  `<map:generate src="context://doc.xml"/>${show(template)}<map:serialize type="text"/>`;

export const match = (pattern, body, type = 'wildcard') =>
  `<map:match type="${type}" pattern="${escaped(pattern)}">${body}</map:match>`;

/** Opens a site of one pipeline. Its `say` gives a page's text, or else its error. */
export function echoSite(t, statements, { components, files, ...options } = {}) {
  const get = openSite(t, { ...echoFiles, 'sitemap.xmap': sitemap(statements, components), ...files }, options);
  const say = async (uri, request) => {
    const { text, error } = await get(uri, request);
    return text ?? error;
  };
  return Object.assign(get, { say });
}
