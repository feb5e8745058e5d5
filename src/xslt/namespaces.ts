import type { Sources } from '../source/sources.js';
import { XSLT_NAMESPACE } from '../xml/name.js';
import { attributeOf, descendantElements, originOf } from '../xml/tree.js';

/** The namespaces that a stylesheet and its imports declare, which are all that it can call functions in. */
export function namespacesOf(uri: string, outer: Sources): Promise<readonly string[]> {
  return outer.derive(`namespaces ${uri}`, async (sources) => {
    const modules = new Set([uri]);
    const namespaces = new Set<string>();
    for (const module of modules) {
      // The compiler reports what cannot be read, and knows the line that asks for it.
      const tree = await sources.xml(module).catch(() => undefined);
      for (const element of tree ? descendantElements(tree) : []) {
        for (const namespace of element.namespaces.values()) namespaces.add(namespace);
        const isImport = element.name.uri === XSLT_NAMESPACE && ['import', 'include'].includes(element.name.local);
        if (isImport) modules.add(sources.resolve(attributeOf(element, 'href')?.trim() ?? '', originOf(element)));
      }
    }
    return [...namespaces].sort();
  });
}
