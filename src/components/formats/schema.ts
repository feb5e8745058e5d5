/** XSD and RELAX NG, by libxml2. It only sees what our own parser has read, so it fetches nothing. */
import type * as Libxml from 'libxml2-wasm';
import { SiteError, type Location } from '../../diagnostic/site-error.js';
import { optionalPackage } from '../../pipeline/optional-package.js';
import type { Sources } from '../../source/sources.js';
import { buildTree } from '../../xml/builder.js';
import { addCopy } from '../../xml/copying.js';
import { serialize } from '../../xml/serialize.js';
import { descendantElements, locationOf, originOf, rootElement, type Attribute } from '../../xml/tree.js';
import type { Document, Element } from '../../xml/tree.js';

const XSD = 'http://www.w3.org/2001/XMLSchema';
const RELAX_NG = 'http://relaxng.org/ns/structure/1.0';
/** By a schema's namespace, the attribute that names another of its files. */
const REFERENCES = new Map([
  [XSD, 'schemaLocation'],
  [RELAX_NG, 'href'],
]);
/** What libxml2 knows the files of a schema as, with a number after it. */
const PART = 'schema:/';

interface Validator {
  validate(document: Libxml.XmlDocument): void;
}

/** The files of the schema being compiled. */
let parts: readonly Uint8Array[] = [];

const loadLibxml = optionalPackage('libxml2-wasm', 'validating XML', async () => {
  const libxml = await import('libxml2-wasm');
  libxml.xmlRegisterInputProvider({
    match: (name) => name.startsWith(PART),
    open: (name) => libxml.openBuffer(parts[Number(name.slice(PART.length))] ?? new Uint8Array()),
    read: libxml.readBuffer,
    close: (file) => (libxml.closeBuffer(file), true),
  });
  return libxml;
});

/** Fails, at the first faulty element, unless a document is valid by the schema at an absolute URI. */
export async function validate(document: Document, schema: string, sources: Sources): Promise<void> {
  const libxml = await loadLibxml(sources);
  const validator = await sources.derive(`schema ${schema}`, (inner) => compile(schema, inner, libxml));
  let parsed: Libxml.XmlDocument | undefined;
  try {
    parsed = parse(serialize(document, { method: 'xml' }), document.info.uri, libxml);
    validator.validate(parsed);
  } catch (error) {
    const [fault, more] = faultOf(error, libxml);
    const found = parsed && fault.xpath ? elementAt(document, fault.xpath, parsed) : undefined;
    throw new SiteError(`not valid by ${sources.display(schema)}: ${sentence(fault)}`, {
      location: placeOf(found, document),
      hint: more.length > 0 ? `also: ${more.slice(0, 3).map(sentence).join('; ')}` : undefined,
    });
  } finally {
    parsed?.dispose();
  }
}

async function compile(uri: string, sources: Sources, libxml: typeof Libxml): Promise<Validator> {
  const uris = [uri];
  const trees: Document[] = [];
  const files: Uint8Array[] = [];
  const rename = (target: string): string =>
    PART + (uris.includes(target) ? uris.indexOf(target) : uris.push(target) - 1);
  for (const next of uris) {
    const tree = await sources.xml(next);
    trees.push(tree);
    files.push(
      serialize(
        withReferences(tree, (href, at) => rename(sources.resolve(href, originOf(at)))),
        { method: 'xml' },
      ),
    );
  }
  const language = trees[0] && rootElement(trees[0])?.name.uri;
  if (language !== XSD && language !== RELAX_NG) {
    throw new SiteError('this is neither an XSD nor a RELAX NG schema', { location: { uri } });
  }
  const read = (index: number): Libxml.XmlDocument => parse(files[index] ?? new Uint8Array(), PART + index, libxml);
  const main = read(0);
  try {
    parts = files;
    const validator = (language === XSD ? libxml.XsdValidator : libxml.RelaxNGValidator).fromDoc(main);
    // It points into its document. The garbage collector frees the two together.
    return Object.assign(validator, { main });
  } catch (error) {
    const [fault] = faultOf(error, libxml);
    const index = Number(fault.file?.slice(PART.length)) || 0;
    const [tree, parsed] = [trees[index], read(index)];
    const location = tree && placeOf(fault.xpath ? elementAt(tree, fault.xpath, parsed) : undefined, tree);
    for (const document of [main, parsed]) document.dispose();
    const message = sentence(fault).replace(/schema:\/(\d+)/g, (_, n: string) =>
      sources.display(uris[Number(n)] ?? ''),
    );
    throw new SiteError(`the schema is faulty: ${message}`, { location });
  } finally {
    parts = [];
  }
}

/** A copy of a schema's file in which each reference to another is what `rename` gives. */
function withReferences(tree: Document, rename: (href: string, at: Element) => string): Document {
  const value = ({ name, value: href, parent }: Attribute): string =>
    href && name.qualified === REFERENCES.get(parent.name.uri) ? rename(href.trim(), parent) : href;
  return buildTree(tree.info.uri, (out) => addCopy(out, tree, { value }));
}

function parse(bytes: Uint8Array, url: string, { XmlDocument, ParseOption }: typeof Libxml): Libxml.XmlDocument {
  return XmlDocument.fromBuffer(bytes, { url, option: ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_HUGE });
}

function faultOf(error: unknown, libxml: typeof Libxml): [Libxml.ErrorDetail, Libxml.ErrorDetail[]] {
  const [first, ...more] = error instanceof libxml.XmlLibError ? error.details : [];
  if (!first) throw error;
  return [first, more];
}

function sentence({ message }: Libxml.ErrorDetail): string {
  return message
    .trim()
    .replace(/\.$/, '')
    .replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
}

/** Our element for the node at one of libxml2's paths: the one with as many elements before it. */
function elementAt(tree: Document, path: string, parsed: Libxml.XmlDocument): Element | undefined {
  const steps = path.replace(/\/(@[^/]*|\w[\w-]*\(.*)$/, '').replace(/\/([^/[*]+)/g, '/*[name()="$1"]');
  const count = parsed.eval(`count(${steps}/preceding::*|${steps}/ancestor-or-self::*)`);
  return [...descendantElements(tree)][Number(count) - 1];
}

function placeOf(element: Element | undefined, tree: Document): Location | undefined {
  const location = locationOf(element ?? tree);
  return location.uri === '' ? undefined : location;
}
