import { SiteError } from '../../../diagnostic/site-error.js';
import { NotAtHand } from '../../../source/sources.js';
import { inDocumentOrder } from '../../../xpath/order.js';
import { stringOf, type Value } from '../../../xpath/values.js';
import {
  derivedFrom,
  locationOf,
  originOf,
  textOf,
  type Document,
  type Element,
  type Node,
} from '../../../xml/tree.js';
import { copyDocument, stripped } from './strip.js';
import type { Transformation } from './transformation.js';

/** The `document()` function, as called at an element. */
export function document(
  run: Transformation,
  at: Element,
  references: Value,
  bases?: readonly Node[],
): readonly Node[] {
  if (bases?.length === 0) return bases;
  const load = (reference: string, holder: Node): Document[] => {
    const base = bases?.[0] ?? holder;
    if (reference === '' && base === at) return loaded(run, at.root.info.uri, () => at.root);
    // Xalan has one base for a whole source document, whatever its entities or parts.
    const own = pipelines(run).get(base.root) ?? base.root.info.uri;
    const uri = run.sources.resolve(reference.trim(), (base !== at && own) || originOf(at));
    return loaded(run, uri, () => read(run, uri, at));
  };
  if (!Array.isArray(references)) return load(stringOf(references), at);
  return inDocumentOrder(
    run,
    references.flatMap((node: Node) => load(textOf(node), node)),
  );
}

/** The URIs of the documents that came from pipelines, whose trees have the URI of the file that they were made of. */
function pipelines(run: Transformation): Map<Document, string> {
  return run.keep(pipelines, () => new Map());
}

function loaded(run: Transformation, uri: string, fetch: () => Document | undefined): Document[] {
  const known = run.keep(loaded, () => new Map<string, Document[]>());
  let nodes = known.get(uri);
  if (!nodes) {
    const source = fetch();
    known.set(uri, (nodes = source ? [admit(run, stripped(source, run.program))] : []));
    if (nodes[0] && uri.startsWith('cocoon:')) pipelines(run).set(nodes[0], uri);
  }
  return nodes;
}

/** Whether the input and a URI, or two URIs, give one tree depends on the cache, so they are always kept apart. */
function admit(run: Transformation, source: Document): Document {
  let tree = source;
  while (run.hasMet(tree)) tree = derivedFrom(tree, copyDocument);
  run.rank(tree);
  return tree;
}

function read({ sources }: Transformation, uri: string, at: Element): Document | undefined {
  try {
    return sources.xml(uri);
  } catch (error) {
    if (error instanceof NotAtHand) return undefined;
    if (!(error instanceof SiteError) || error.problem.status === 403 || error.problem.limit) throw error;
    const { message, location, hint } = error.problem;
    const trail = location && [{ label: 'read by', location: locationOf(at) }];
    sources.warn({
      message: `document() gives nothing: ${message}`,
      location: location ?? locationOf(at),
      hint,
      trail,
    });
    return undefined;
  }
}
