import { defineSerializer } from '../../pipeline/component.js';
import { XHTML_NAMESPACE, XLINK_NAMESPACE } from '../../xml/name.js';
import { attributeOf, descendantElements, type Element } from '../../xml/tree.js';

const HTML = ['action', 'background', 'data', 'href', 'longdesc', 'src'];
const WML = ['href', 'onenterbackward', 'onenterforward', 'onpick', 'ontimer', 'src'];

/** The attributes that hold links, by their element's namespace. */
const LINKS = new Map([
  ['', [...HTML, ...WML, 'about', 'discuri']],
  [XHTML_NAMESPACE, HTML],
  ['http://www.w3.org/2001/XInclude', ['href']],
  ['http://www.wapforum.org/2001/wml', WML],
  ['http://www.w3.org/2002/01/P3Pv1', ['about', 'discuri', 'service', 'src']],
]);

const ELSEWHERE = /^(#|$|mailto:|news:|javascript:)|:\/\//;

export default defineSerializer({
  summary: 'Writes the document’s links into the site, one to a line and without fragments, for a `links` view.',
  serialize(input) {
    const links = [...descendantElements(input)].flatMap(linksOf).filter((link) => !ELSEWHERE.test(link));
    const lines = links.map((link) => `${link.replace(/#.*/s, '')}\n`);
    return { body: Buffer.from(lines.join('')), type: 'application/x-cocoon-links' };
  },
});

function linksOf(element: Element): string[] {
  const names = LINKS.get(element.name.uri) ?? [];
  const links = element.attributes.filter(({ name }) => name.uri === '' && names.includes(name.local));
  const xlink = attributeOf(element, 'href', XLINK_NAMESPACE);
  return [...links.map(({ value }) => value), ...(xlink === undefined ? [] : [xlink])];
}
