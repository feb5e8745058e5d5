import { siteProperty } from '../source/properties.js';
import type { Sources } from '../source/sources.js';
import { buildTree } from '../xml/builder.js';
import { descendantElements, type Child, type Document } from '../xml/tree.js';

const REFERENCE = /\$\{([^{}]+)\}/g;

/** A sitemap or `cocoon.xconf` with each `${name}` that the site defines replaced. Any other stays as written. */
export async function withProperties(document: Document, sources: Sources): Promise<Document> {
  const values = new Map<string, string>();
  for (const { attributes, children } of descendantElements(document)) {
    for (const node of [...attributes, ...children]) {
      if (node.kind !== 'attribute' && node.kind !== 'text') continue;
      for (const [reference, name = ''] of node.value.matchAll(REFERENCE)) {
        const value = await siteProperty(name, sources);
        if (value !== undefined) values.set(reference, value);
      }
    }
  }
  if (values.size === 0) return document;
  const replaced = (text: string): string => text.replace(REFERENCE, (reference) => values.get(reference) ?? reference);
  return buildTree(document.info.uri, (out) => {
    const copy = (node: Child): void => {
      if (node.kind === 'text') out.text(replaced(node.value));
      if (node.kind !== 'element') return;
      out.startElement(node.name, node.namespaces, node.line, node.column);
      const origin = document.info.origins.get(node);
      if (origin !== undefined) out.origin(origin);
      for (const { name, value } of node.attributes) out.attribute(name, replaced(value));
      node.children.forEach(copy);
      out.endElement();
    };
    document.children.forEach(copy);
  });
}
