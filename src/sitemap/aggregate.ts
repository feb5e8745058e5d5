import { located, SiteError, type Location } from '../diagnostic/site-error.js';
import { defineGenerator, type Generator, type Variables } from '../pipeline/component.js';
import { parseFlag } from '../pipeline/params.js';
import { TreeBuilder } from '../xml/builder.js';
import { nameOf, type Name } from '../xml/name.js';
import type { Child } from '../xml/tree.js';
import type { Aggregate, Part, Wrapper } from './nodes.js';
import { expand, expandAll, expandUri, type Standpoint } from './variables.js';

interface Source {
  readonly src: string;
  readonly values?: Variables;
  readonly wrapper?: Name;
  readonly stripRoot: boolean;
  readonly location: Location;
}

/** The generator that joins `parts` under an aggregate's element, and the sources that it reads. */
export async function aggregatorOf(
  aggregate: Aggregate,
  parts: readonly Part[],
  at: Standpoint,
): Promise<{ component: Generator; srcs: string[] }> {
  const root = await wrapperName(aggregate, at);
  if (!root) throw new SiteError('the element of an aggregate cannot be empty');
  const sources: Source[] = [];
  for (const part of parts) {
    sources.push({
      src: await expandUri(part.src, at, 'file'),
      values: part.values && (await expandAll(part.values, at)),
      wrapper: await wrapperName(part, at, root),
      stripRoot: parseFlag(await expand(part.stripRoot, at)) ?? false,
      location: part.location,
    });
  }
  const component = defineGenerator({
    async generate(context) {
      const out = new TreeBuilder(context.sources.base);
      out.startElement(root);
      for (const { src, values, wrapper, stripRoot, location } of sources) {
        const { children } = await context.sources.xml(src, values).catch((error: unknown) => {
          throw located(error, location);
        });
        const nodes = stripRoot
          ? children.flatMap((node) => (node.kind === 'element' ? node.children : node))
          : children;
        if (wrapper) out.startElement(wrapper);
        for (const node of nodes) adopt(node, wrapper ?? root, out);
        if (wrapper) out.endElement();
      }
      out.endElement();
      return out.finish();
    },
  });
  return { component, srcs: sources.map(({ src }) => src) };
}

async function wrapperName({ element, ns, prefix }: Wrapper, at: Standpoint, outer?: Name): Promise<Name | undefined> {
  const local = await expand(element, at);
  if (local === '') return undefined;
  const uri = await expand(ns, at);
  const name =
    uri === '' && outer ? inNamespace(local, outer) : inNamespace(local, { uri, prefix: await expand(prefix, at) });
  if (/^[\p{L}_][\p{L}\p{N}\p{M}_.-]*(:[\p{L}_][\p{L}\p{N}\p{M}_.-]*)?$/u.test(name.qualified)) return name;
  throw new SiteError(`"${name.qualified}" cannot be the name of an element`);
}

function inNamespace(local: string, { uri, prefix }: Pick<Name, 'uri' | 'prefix'>): Name {
  return nameOf(prefix && uri ? `${prefix}:${local}` : local, uri);
}

/** Copies a node. As in Apache Cocoon, elements in no namespace take the wrapper's. */
function adopt(node: Child, wrapper: Name, out: TreeBuilder): void {
  if (wrapper.uri === '' || node.kind !== 'element') return out.copy(node);
  out.startElement(node.name.uri === '' ? inNamespace(node.name.local, wrapper) : node.name, node.namespaces);
  for (const attribute of node.attributes) out.copy(attribute);
  for (const child of node.children) adopt(child, wrapper, out);
  out.endElement();
}
