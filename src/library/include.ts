import { checkChain, INCLUDE_NAMESPACE, includedBy } from '../components/transformers/including.js';
import { namespacesWithout } from '../xml/copying.js';
import { atStart } from '../xml/navigators.js';
import type { EventReader, XmlEvent } from '../xml/pull.js';
import { attributeOf, childElements, locationOf, type Document, type Element } from '../xml/tree.js';
import { parsed } from './adapters.js';
import { chunksOf } from './bytes.js';
import { pullStage, type Stage, type StageContext } from './stage.js';
import { placeOf } from './surroundings.js';

type Included = AsyncGenerator<XmlEvent | Document>;

interface Scope {
  readonly context: StageContext;
  readonly recursive: boolean;
  /** The documents that are being expanded, outermost first. The last is the base. */
  readonly chain: readonly string[];
}

const isInstruction = atStart({ namespace: INCLUDE_NAMESPACE });

/** Replaces each `i:include` as the stock `include` transformer does, on events. */
export function include({ recursive = false }: { readonly recursive?: boolean } = {}): Stage<'events', 'events'> {
  return pullStage('include', (reader, context) =>
    expanded(reader, { context, recursive, chain: [reader.uri || context.sources.base] }),
  );
}

async function* expanded(reader: EventReader, scope: Scope): Included {
  const isOwn = scope.chain.length === 1;
  for await (const event of reader) {
    if (event.kind !== 'start') {
      if (isOwn || event.kind !== 'doctype') yield event;
    } else if (isInstruction(event) && (isOwn || scope.recursive)) {
      const element = await reader.element(event);
      if (isPlain(element)) yield* streamed(element, scope);
      else yield await asStock(element, scope);
    } else if (isOwn) {
      yield { ...event, namespaces: event.namespaces && namespacesWithout(event.namespaces, INCLUDE_NAMESPACE) };
    } else {
      // Its line would be taken for one of the including document.
      yield { ...event, line: 0, column: 0 };
    }
  }
}

/** Whether an include names a whole document and no more. One with a fallback must be read to its end first. */
function isPlain(element: Element): boolean {
  const isOnlySrc = element.attributes.length === 1 && attributeOf(element, 'src') !== undefined;
  return element.name.local === 'include' && isOnlySrc && childElements(element).length === 0;
}

async function* streamed(element: Element, scope: Scope): Included {
  const { context, chain, recursive } = scope;
  const { sources } = context;
  const uri = sources.resolve(attributeOf(element, 'src') ?? '', chain.at(-1));
  let chunks;
  try {
    if (recursive) checkChain(chain, uri, sources);
    chunks = chunksOf((await sources.open(uri)).body);
    yield* expanded(parsed({ chunks, uri }, context).reader(), { ...scope, chain: [...chain, uri] });
  } catch (error) {
    throw includedBy(error, locationOf(element));
  } finally {
    await chunks?.return(undefined);
  }
}

async function asStock(element: Element, { context, recursive }: Scope): Promise<Document> {
  const place = placeOf(context);
  const stock = await place.component('transformer', 'include');
  return stock.component.transform(
    element.root,
    place.contextFor(stock, { parameters: { recursive: `${recursive}` } }),
  );
}
