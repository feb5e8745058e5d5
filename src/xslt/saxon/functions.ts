/** The standard functions that read sources or need what only our trees know. */
import { problemOf } from '../../diagnostic/site-error.js';
import { splitPath } from '../../source/uri.js';
import { nameOf, XML_NAMESPACE } from '../../xml/name.js';
import { stringLength, substring, words } from '../../xpath/strings.js';
import { collectionUris } from './collection.js';
import { Expr, Iter, XError, XS } from './library.js';
import { attributeIndex, baseUriOf, inDocumentOrder, isNode } from './model.js';
import { ATTRIBUTE, DOCUMENT, NAMESPACE, SaxonNode } from './node.js';
import { buildDocument } from './outputter.js';
import { session } from './session.js';
import type { Atomic, Context, Item, NodeItem, Sef, Sequence } from './types.js';

export type Call = (args: readonly Sequence[], context: Context, at: Sef) => Sequence;

const XML_ID = nameOf('xml:id', XML_NAMESPACE);
const callStock = Expr.tj;

/** The first item of an argument, as a string. */
export function stringOf(argument: Sequence | undefined): string | undefined {
  const item = argument?.next();
  return item ? String(Expr.atomize(item).next()) : undefined;
}

function numberOf(argument: Sequence | undefined): number | undefined {
  return (argument?.next() as Atomic | null | undefined)?.toNumber();
}

/** The URI that the first argument names, or nothing for an empty sequence. */
function uriOf([argument]: readonly Sequence[], context: Context, at: Sef): string | undefined {
  const reference = stringOf(argument);
  if (reference === undefined) return undefined;
  return session().sources.resolve(reference.trim(), Expr.staticBaseUri(at, context) ?? undefined);
}

function oneUri(uri: string | undefined): Sequence {
  return uri ? Iter.Singleton(XS.anyURI.fromString(uri)) : Iter.Empty;
}

/** A function that says whether `call` works. */
function available(call: Call): Call {
  return (args, context, at) => {
    const given = args.map((arg) => arg.expand());
    try {
      call(given.map(Iter.ForArray), context, at);
      return Iter.oneBoolean(given[0]?.length === 1);
    } catch (error) {
      if (error instanceof XError) return Iter.oneBoolean(false);
      throw error;
    }
  };
}

const doc: Call = (args, context, at) => {
  const uri = uriOf(args, context, at);
  return uri === undefined ? Iter.Empty : Iter.Singleton(session().document(uri, at));
};

/** As in Java Saxon, a source that is missing gives nothing, and one that is malformed is an error. */
function documentAt(reference: string, base: string | null, at: Sef): SaxonNode | undefined {
  const { sources } = session();
  const [address = '', fragment] = reference.trim().split('#');
  try {
    const document = session().document(sources.resolve(address, base ?? undefined), at);
    return fragment ? idsOf(document).get(fragment) : document;
  } catch (error) {
    const { message, status } = problemOf(error instanceof XError ? error.cause : error);
    if (status !== 404) throw error;
    sources.warn({ message: `document() gives nothing: ${message}`, location: session().locate(at) });
    return undefined;
  }
}

const document: Call = ([references = Iter.Empty, second], context, at) => {
  const baseNode = second?.next();
  const documents = references.expand().map((item) => {
    const node = baseNode ?? item;
    const base = isNode(node) ? baseUriOf(node) : Expr.staticBaseUri(at, context);
    return documentAt(String(Expr.atomize(item).next()), base, at);
  });
  return Iter.ForArray(inDocumentOrder(documents.filter((found) => found !== undefined)));
};

function textOf(args: readonly Sequence[], context: Context, at: Sef): string | undefined {
  const uri = uriOf(args, context, at);
  if (uri === undefined) return undefined;
  const encoding = stringOf(args[1]) || undefined;
  return session().read(
    (sources) => sources.text(uri, encoding),
    () => '',
    'FOUT1170',
    at,
  );
}

const unparsedText: Call = (args, context, at) => {
  const text = textOf(args, context, at);
  return text === undefined ? Iter.Empty : Iter.oneString(text);
};

const unparsedTextLines: Call = (args, context, at) => {
  const lines = textOf(args, context, at)?.split(/\r\n?|\n/) ?? [];
  if (lines.at(-1) === '') lines.pop();
  return Iter.ForArray(lines.map((line) => XS.string.fromString(line)));
};

const jsonDoc: Call = (args, context, at) => {
  const operands = [unparsedText(args.slice(0, 1), context, at), ...args.slice(1)].map((arg) => arg.expand());
  return callStock(XS.QName.fromParts('', '', 'parse-json'), operands, context, at);
};

/** A function that makes an item of each member of a collection. */
function ofCollection(make: (uri: string, at: Sef) => Item): Call {
  return ([argument], context, at) => {
    const reference = stringOf(argument);
    if (reference === undefined) throw new XError('there is no default collection', 'FODC0002', at);
    const [path, query] = splitPath(reference);
    const address = session().sources.resolve(path, Expr.staticBaseUri(at, context) ?? undefined);
    const none = { uris: [], onError: 'fail' } as const;
    const { uris, onError } = session().read(
      (sources) => collectionUris(address, query, sources),
      () => none,
      'FODC0002',
      at,
    );
    return Iter.ForArray(
      uris.flatMap((uri) => {
        try {
          return make(uri, at);
        } catch (error) {
          if (onError === 'fail' || !(error instanceof XError)) throw error;
          if (onError === 'warning') session().sources.warn(problemOf(error.cause));
          return [];
        }
      }),
    );
  };
}

/** The root of the tree that holds an argument's node, or else the context item. */
function rootOf(argument: Sequence | undefined, context: Context, at: Sef): SaxonNode {
  const node = argument ? argument.next() : context.focus?.current;
  if (node instanceof SaxonNode) return node.tree.root;
  throw new XError(`${at.name}() needs a node to work from`, 'XPTY0004', at);
}

function idsOf({ tree }: SaxonNode): ReadonlyMap<string, SaxonNode> {
  if (tree.ids) return tree.ids;
  const declared = new Map(Array.from(tree.source?.info.ids ?? [], ([id, element]) => [element.order, id]));
  const ids = (tree.ids = new Map());
  for (let node: SaxonNode | null = tree.root; node; node = node.nextWithin(tree.root)) {
    for (const id of [declared.get(node.source?.order ?? 0), node.attributeNamed(XML_ID.id)?.nodeValue.trim()]) {
      if (id !== undefined && !ids.has(id)) ids.set(id, node);
    }
  }
  return ids;
}

const id: Call = ([values = Iter.Empty, node], context, at) => {
  const ids = idsOf(rootOf(node, context, at));
  const tokens = values.expand().flatMap((value) => words(String(Expr.atomize(value).next())));
  return Iter.ForArray(inDocumentOrder(tokens.flatMap((token) => ids.get(token) ?? [])));
};

/** A copy of a node with its ancestors. saxon-js's own function reaches into the builder that ours replaces. */
function snapshot(item: Item): Item {
  if (!(item instanceof SaxonNode)) return item;
  const chain: SaxonNode[] = [];
  for (let node = item.parentNode; node; node = node.parentNode) chain.unshift(node);
  let copy = buildDocument((out) => {
    const elements = chain.filter((node) => node.nodeType !== DOCUMENT);
    for (const element of elements) {
      out.start(element.label, element.namespaces);
      for (const attribute of element.attributeNodes) out.append(attribute);
    }
    if (item.nodeType !== ATTRIBUTE) out.append(item);
    elements.forEach(() => out.endElement());
  });
  for (const node of [...chain, item]) {
    if (node.nodeType === ATTRIBUTE) return copy.attributeNamed(node.label.id) ?? node;
    if (node.nodeType !== DOCUMENT) copy = copy.firstChild ?? node;
  }
  return copy;
}

/** In the style of Java Saxon: `d2e15`. */
function identifierOf(node: NodeItem): string {
  if (node.nodeType === NAMESPACE) {
    return `${node.parentNode ? identifierOf(node.parentNode) : ''}n${Buffer.from(node.prefix).toString('hex')}`;
  }
  const tree = `d${session().rankOf(node.tree)}`;
  if (node.nodeType === DOCUMENT) return tree;
  return `${tree}e${node.order}${node.nodeType === ATTRIBUTE ? `a${attributeIndex(node) + 1}` : ''}`;
}

export const functions: ReadonlyMap<string, Call> = new Map(
  Object.entries<Call>({
    doc,
    'doc-available': available(doc),
    document,
    'unparsed-text': unparsedText,
    'unparsed-text-available': available(unparsedText),
    'unparsed-text-lines': unparsedTextLines,
    'json-doc': jsonDoc,
    collection: ofCollection((uri, at) => session().document(uri, at)),
    'uri-collection': ofCollection((uri) => XS.anyURI.fromString(uri)),
    // saxon-js makes an array of code points for each of these.
    'string-length': ([text], context) =>
      Iter.oneInteger(stringLength(stringOf(text ?? Iter.Singleton(context.focus?.current ?? null)) ?? '')),
    substring: ([text, start, length]) =>
      Iter.oneString(substring(stringOf(text) ?? '', numberOf(start) ?? NaN, numberOf(length))),
    snapshot: ([items = Iter.Empty]) => Iter.ForArray(items.expand().map(snapshot)),
    id,
    'element-with-id': id,
    'generate-id'([argument], context) {
      const node = argument ? argument.next() : context.focus?.current;
      return Iter.oneString(isNode(node) ? identifierOf(node) : '');
    },
    'document-uri'([argument], context) {
      const node = argument ? argument.next() : context.focus?.current;
      return oneUri(node?.nodeType === DOCUMENT ? node.tree.source?.info.uri : undefined);
    },
    'unparsed-entity-uri'([name, node], context, at) {
      const entities = rootOf(node, context, at).tree.source?.info.unparsedEntities;
      return Iter.Singleton(XS.anyURI.fromString(entities?.get(stringOf(name) ?? '') ?? ''));
    },
    'unparsed-entity-public-id': () => Iter.oneString(''),
  }),
);
