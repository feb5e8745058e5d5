import { SiteError } from '../diagnostic/site-error.js';
import { defineProtocol } from '../pipeline/component.js';

/** By the name of a stylesheet of Forrest's, the file of the block that does its job. */
const EQUIVALENTS: readonly [name: RegExp, file: string][] = [
  [/^(faq|howto|html|changesv?|todo|s?docbook)(2|-to-)document$/, 'forrest/document.xsl'],
  [/^docv\d\d(2|-?to-?)docv\d\d$/, 'forrest/document.xsl'],
  [/^(copyover|faqv\d\d(2|-?to-?)faqv\d\d|strip-doctype|declare-broken-site-links)$/, 'stylesheets/copy.xsl'],
  [/^(date\.(day-name|format-date)|str\.padding)\.template$/, 'stylesheets/exslt.xsl'],
  [/^(dotdots|pathutils)$/, 'stylesheets/paths.xsl'],
];

/** The files of Forrest's installation that a project refers to, as far as the block has equivalents. */
export const installation = defineProtocol({
  load(uri) {
    const path = uri.replace(/^[^:]*:\/*/, '');
    const name = /([^/]*)\.xsl$/.exec(path)?.[1] ?? '';
    const [, file] = EQUIVALENTS.find(([pattern]) => pattern.test(name)) ?? [];
    if (file) return { kind: 'alias', uri: `block:forrest:/${file}` };
    throw new SiteError(`"${path}" is a file of Forrest's own that has no equivalent here`, {
      hint: 'copy it from Forrest into the project, and refer to the copy',
      status: 404,
    });
  },
});
