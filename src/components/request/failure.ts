import { SiteError, type Problem } from '../../diagnostic/site-error.js';
import type { Context } from '../../pipeline/component.js';

/** A Java exception as the names of its class and of those that it extends. */
export type Lineage = readonly [own: string, ...inherited: string[]];

const ANY = ['java.lang.Exception', 'java.lang.Throwable'];
const PROCESSING: Lineage = [
  'org.apache.cocoon.ProcessingException',
  'org.apache.cocoon.util.location.LocatedException',
  'org.apache.avalon.framework.CascadingException',
  ...ANY,
];
const NOT_FOUND: Lineage = ['org.apache.cocoon.ResourceNotFoundException', ...PROCESSING];
const EXPIRED: Lineage = ['org.apache.cocoon.components.flow.InvalidContinuationException', ...PROCESSING];
const SOURCE = ['org.apache.excalibur.source.SourceException', 'java.io.IOException', ...ANY];
const NO_SOURCE: Lineage = ['org.apache.excalibur.source.SourceNotFoundException', ...SOURCE];
const NO_FILE: Lineage = ['java.io.FileNotFoundException', 'java.io.IOException', ...ANY];
const MALFORMED: Lineage = ['org.xml.sax.SAXParseException', 'org.xml.sax.SAXException', ...ANY];
const STYLESHEET: Lineage = ['javax.xml.transform.TransformerException', ...ANY];

/** What went wrong, for a component that works only inside `map:handle-errors`. */
export function failureOf({ failure }: Pick<Context, 'failure'>, component: string): Problem {
  if (failure) return failure;
  throw new SiteError(`the ${component} works only inside map:handle-errors`);
}

/** The exception that Apache Cocoon would have thrown for a problem, and then its causes. */
export function exceptionsFor({ status, location, limit }: Problem): [Lineage, ...Lineage[]] {
  if (limit === 'continuation-time') return [EXPIRED];
  // Only a path that nothing matches is laid at a whole sitemap, with no line.
  if (status === 404) return location?.line === undefined ? [NOT_FOUND] : [NOT_FOUND, NO_SOURCE, NO_FILE];
  if (!location || location.uri.endsWith('.xmap')) return [PROCESSING];
  return [PROCESSING, /\.xslt?$/.test(location.uri) ? STYLESHEET : MALFORMED];
}
