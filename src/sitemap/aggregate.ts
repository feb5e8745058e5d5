import { located, SiteError, type Location } from '../diagnostic/site-error.js';
import { srcOf, type Generator, type Variables } from '../pipeline/component.js';
import { parseFlag } from '../pipeline/params.js';
import { TreeBuilder } from '../xml/builder.js';
import { nameOf, type Name } from '../xml/name.js';
import { idOf, originOf, type Child, type Document } from '../xml/tree.js';
import type { Aggregate, Part, Wrapper } from './nodes.js';
import { plainText } from './template.js';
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
      src: srcOf({ src: await expandUri(part.src, at, 'file') }),
      values: part.values && (await expandAll(part.values, at)),
      wrapper: plainText(part.element) === '' ? undefined : await wrapperName(part, at, root),
      stripRoot: parseFlag(plainText(part.stripRoot) ?? (await expand(part.stripRoot, at))) ?? false,
      location: part.location,
    });
  }
  const component: Generator = {
    kind: 'generator',
    async generate(context) {
      const { base } = context.sources;
      const read: (Pick<Source, 'wrapper' | 'stripRoot'> & { document: Document })[] = [];
      for (const source of sources) {
        const document = await context.sources.xml(source.src, source.values).catch((error: unknown) => {
          throw located(error, source.location);
        });
        read.push({ document, wrapper: source.wrapper, stripRoot: source.stripRoot });
      }
      // In Apache Cocoon, the first part that has a base of its own gives it to the whole.
      const out = new TreeBuilder(
        read.map(({ document }) => document.info.uri).find((uri) => uri && uri !== base) ?? base,
      );
      out.startElement(root);
      for (const { document, wrapper, stripRoot } of read) {
        const { children } = document;
        const nodes = stripRoot
          ? children.flatMap((node) => (node.kind === 'element' ? node.children : node))
          : children;
        if (wrapper) out.startElement(wrapper);
        for (const node of nodes) adopt(node, wrapper ?? root, out, originOf(node) || base);
        if (wrapper) out.endElement();
      }
      out.endElement();
      return out.finish();
    },
  };
  return { component, srcs: sources.map(({ src }) => src) };
}

async function wrapperName({ element, ns, prefix }: Wrapper, at: Standpoint, outer?: Name): Promise<Name | undefined> {
  const local = plainText(element) ?? (await expand(element, at));
  if (local === '') return undefined;
  const uri = plainText(ns) ?? (await expand(ns, at));
  const name =
    uri === '' && outer
      ? inNamespace(local, outer)
      : inNamespace(local, { uri, prefix: plainText(prefix) ?? (await expand(prefix, at)) });
  if (/^[\p{L}_][\p{L}\p{N}\p{M}_.-]*(:[\p{L}_][\p{L}\p{N}\p{M}_.-]*)?$/u.test(name.qualified)) return name;
  throw new SiteError(`"${name.qualified}" cannot be the name of an element`);
}

function inNamespace(local: string, { uri, prefix }: Pick<Name, 'uri' | 'prefix'>): Name {
  return nameOf(prefix && uri ? `${prefix}:${local}` : local, uri);
}

/** Copies a node. As in Apache Cocoon, elements in no namespace take the wrapper's, and IDs stay. */
function adopt(node: Child, wrapper: Name, out: TreeBuilder, origin?: string): void {
  if (node.kind !== 'element') return out.copy(node);
  if (wrapper.uri === '' && origin === undefined && node.root.info.ids.size === 0) return out.copy(node);
  const name = node.name.uri === '' ? inNamespace(node.name.local, wrapper) : node.name;
  out.startElement(name, node.namespaces, node.line, node.column);
  if (origin !== undefined) out.origin(origin);
  const id = idOf(node);
  if (id !== undefined) out.identify(id);
  for (const attribute of node.attributes) out.copy(attribute);
  for (const child of node.children) adopt(child, wrapper, out);
  out.endElement();
}
