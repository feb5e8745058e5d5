import { isThere } from './locationmap.js';
import { defineAction } from '../pipeline/component.js';
import { attributeOf, childElements, rootElement, type Document, type Element } from '../xml/tree.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

/** Sets `{sourcetype}` to the name of the first `sourcetype` in its declaration whose rules all fit the XML at `src`. */
export const sourceType = defineAction({
  async act({ src, sources, config }) {
    if (!src || !config || !(await isThere(src, sources))) return undefined;
    const document = await sources.xml(src);
    const type = childElements(config, 'sourcetype').find((one) =>
      childElements(one).every((rule) => fits(rule, document)),
    );
    return type && { sourcetype: attributeOf(type, 'name') ?? '' };
  },
});

function fits(rule: Element, document: Document): boolean {
  const root = rootElement(document);
  const is = (name: string, actual: string | undefined): boolean => (attributeOf(rule, name) ?? actual) === actual;
  switch (rule.name.local) {
    case 'document-declaration':
      return is('public-id', document.info.doctype?.publicId);
    case 'document-element':
      return is('local-name', root?.name.local) && is('namespace', root?.name.uri);
    case 'processing-instruction':
      return document.children.some(
        (node) => node.kind === 'instruction' && is('target', node.name.local) && is('data', node.value.trim()),
      );
    case 'w3c-xml-schema':
      return (
        is('schema-location', root && attributeOf(root, 'schemaLocation', XSI)) &&
        is('no-namespace-schema-location', root && attributeOf(root, 'noNamespaceSchemaLocation', XSI))
      );
    default:
      return false;
  }
}
