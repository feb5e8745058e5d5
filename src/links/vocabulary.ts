import { XHTML_NAMESPACE, XSLT_NAMESPACE } from '../xml/name.js';
import { srcsetLinks, wholeLink } from './attribute-values.js';
import { cssLinks } from './css.js';
import type { Span } from './span.js';

/** Finds the links in a piece of text. */
export type Finder = (text: string) => Span[];

/** The attributes that hold links in one markup language. */
export type Vocabulary = ReadonlyMap<string, Finder>;

const links = (names: string) => names.split(' ').map((name): [string, Finder] => [name, wholeLink]);

export const html: Vocabulary = new Map([
  ...links('href src action background data longdesc poster xlink:href'),
  ['srcset', srcsetLinks],
  ['imagesrcset', srcsetLinks],
  ['style', cssLinks],
]);

const wmlEvents = links('onenterforward onenterbackward ontimer onpick');

/**
 * By the element's namespace: those that Apache Cocoon's link gatherer knows, and SVG, MathML, Atom and XSLT.
 * In any other language an `href` or `src` need not be a URL, and only XLink counts.
 */
export const vocabularies: ReadonlyMap<string, Vocabulary> = new Map([
  ['', new Map([...html, ...wmlEvents, ...links('about discuri')])],
  [XHTML_NAMESPACE, html],
  ['http://www.w3.org/2000/svg', html],
  ['http://www.w3.org/1998/Math/MathML', html],
  ['http://www.w3.org/2005/Atom', new Map(links('href src'))],
  ['http://www.w3.org/2001/XInclude', new Map(links('href'))],
  [XSLT_NAMESPACE, new Map(links('href'))],
  ['http://www.wapforum.org/2001/wml', new Map([...wmlEvents, ...links('href src')])],
  ['http://www.w3.org/2002/01/P3Pv1', new Map(links('about discuri src service'))],
]);
