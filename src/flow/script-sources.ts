import { sourceBytes, once, save } from '../components/writing/save.js';
import { currentVersion } from '../components/writing/version.js';
import { SiteError } from '../diagnostic/site-error.js';
import { editableCopy, isXmlNode, treeOf } from '../jxpath/editable.js';
import { compileJXPath } from '../jxpath/index.js';
import type { Upload } from '../pipeline/visitor.js';
import type { SyncSources } from '../source/sources.js';
import { parseXml } from '../xml/parse.js';
import type { Run } from './run.js';

function bytesOf(content: unknown): Uint8Array {
  if (isXmlNode(content)) return sourceBytes(treeOf(content));
  const bytes: unknown =
    typeof content === 'string' ? Buffer.from(content) : (content as Partial<Upload> | null)?.bytes;
  if (bytes instanceof Uint8Array) return bytes;
  throw new SiteError('only a document, a string or an upload can be written');
}

/** `cocoon.sources`, which stands in for the Java source resolver. */
export function scriptSources(run: Run): object {
  const { context } = run;
  const change = (reference: unknown, content: Uint8Array | undefined): void => {
    const uri = context.sources.resolve(String(reference));
    run.outside(`write ${uri}`, () => once(uri, context, () => save(uri, content, context)));
  };
  return {
    exists: (reference: unknown) => run.read('exists', String(reference), (sources, uri) => sources.exists(uri)),
    list: (reference: unknown) =>
      run
        .read('list', String(reference), (sources, uri) => sources.list(uri))
        .map(({ name, kind }) => ({ name, kind })),
    readText: (reference: unknown, data?: unknown) => load(run, 'text', String(reference), data),
    readXml: (reference: unknown, data?: unknown) => editableCopy(load(run, 'xml', String(reference), data)),
    write: (reference: unknown, content: unknown) => change(reference, bytesOf(content)),
    remove: (reference: unknown) => change(reference, undefined),
  };
}

/** Reads a source, and notes its version for when the flow comes to write it. */
export function load<Form extends 'text' | 'xml'>(
  run: Run,
  form: Form,
  reference: string,
  data?: unknown,
): ReturnType<SyncSources[Form]> {
  const uri = run.context.sources.resolve(reference);
  const [version, content] = run.read(
    form,
    uri,
    (sources, at) =>
      [/^(file|webdavs?):/.test(at) ? currentVersion(sources, at) : undefined, sources[form](at)] as const,
    data,
  );
  if (version !== undefined) run.versions.set(uri, version);
  return content as ReturnType<SyncSources[Form]>;
}

/** `cocoon.xml`, which stands in for the Java DOM. */
export function scriptXml({ context }: Run): object {
  const path = (text: unknown, prefixes: object = {}): ReturnType<typeof compileJXPath> =>
    compileJXPath(String(text), { namespaces: new Map(Object.entries(prefixes)) });
  return {
    parse: (text: unknown) => editableCopy(parseXml(String(text), { uri: '', limits: context.sources.limits })),
    get: (node: unknown, text: unknown, prefixes?: object) => path(text, prefixes).get(node) ?? null,
    select: (node: unknown, text: unknown, prefixes?: object) =>
      path(text, prefixes)
        .iterate(node)
        .map((one) => one.node),
    set: (node: unknown, text: unknown, value: unknown, prefixes?: object) => path(text, prefixes).set(node, value),
    remove: (node: unknown, text: unknown, prefixes?: object) => path(text, prefixes).remove(node),
  };
}
