import { SiteError } from '../../diagnostic/site-error.js';
import type { Context } from '../../pipeline/component.js';
import { visitorOf, type Visitor } from '../../pipeline/visitor.js';
import { schemeOf } from '../../source/uri.js';
import { serialize } from '../../xml/serialize.js';
import { buildTree } from '../../xml/builder.js';
import { childElements, type Child, type Document } from '../../xml/tree.js';
import { writeFile } from './file.js';
import { versionOf, type Expectation } from './version.js';
import { writeWebdav } from './webdav.js';

/** The visitor of a request that may write. */
function writer({ request }: Context): Visitor {
  const visitor = visitorOf(request);
  if (visitor && !visitor.refusal) return visitor;
  throw SiteError.of(
    visitor?.refusal ?? {
      message: 'a build never changes a source',
      status: 403,
      hint: 'leave this page out with --exclude; it works under "cocoon serve --write"',
    },
  );
}

/**
 * The one way to change a source; no content removes it. Unless `expected` says otherwise, the source must be as the
 * flow that leads here last saw it.
 */
export async function save(
  reference: string,
  content: Uint8Array | undefined,
  context: Context,
  expected?: Expectation,
): Promise<void> {
  const visitor = writer(context);
  const { editing } = visitor;
  const uri = context.sources.resolve(reference);
  expected ??= { version: editing?.versions.get(uri), since: editing?.since };
  if (schemeOf(uri) === 'file') writeFile(uri, content, expected, context);
  else if (/^webdavs?:/i.test(uri)) await writeWebdav(uri, content, expected, context);
  else throw new SiteError(`a ${schemeOf(uri)}: source cannot be written`);
  editing?.versions.set(uri, versionOf(content));
  visitor.changed();
}

const turns = new WeakMap<Visitor, Map<string, number>>();

/** Does a write, unless the browser is only repeating a request to a continuation: then it gives the first result. */
export async function once<T>(label: string, { request }: Context, write: () => Promise<T>): Promise<T> {
  // Asking for the visitor keeps a result from being shared between pages.
  const visitor = request.method() === 'POST' ? visitorOf(request) : undefined;
  const editing = visitor?.editing;
  if (!visitor || visitor.refusal || !editing?.done) return write();
  const counts = turns.get(visitor) ?? new Map<string, number>();
  turns.set(visitor, counts.set(label, (counts.get(label) ?? 0) + 1));
  const key = `${counts.get(label)} ${label}`;
  const earlier = editing.done.get(key) as [T, written: [string, string][]] | undefined;
  for (const [uri, version] of earlier?.[1] ?? []) editing.versions.set(uri, version);
  if (earlier) return earlier[0];
  const before = new Map(editing.versions);
  const result = await write();
  const written = [...editing.versions].filter(([uri, version]) => before.get(uri) !== version);
  if (written.length > 0) editing.done.set(key, [result, written]);
  return result;
}

/** A document as the content of a source file: UTF-8, with a line for each thing at its top. */
export function sourceBytes(document: Document): Uint8Array {
  const isText = (child: Child): boolean => child.kind === 'text' && child.value.trim() !== '';
  if (childElements(document).length !== 1 || document.children.some(isText)) {
    throw new SiteError('what is to be written is not a document: it must be one element, with no text around it');
  }
  const spaced = buildTree(document.info.uri, (out) => {
    out.doctype(document.info.doctype);
    for (const child of document.children) {
      if (child.kind === 'text') continue;
      out.text('\n');
      out.copy(child);
    }
    out.text('\n');
  });
  const { publicId, systemId } = document.info.doctype ?? {};
  return serialize(spaced, { method: 'xml', 'doctype-public': publicId, 'doctype-system': systemId });
}
