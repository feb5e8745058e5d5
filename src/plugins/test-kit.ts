import { tmpdir } from 'node:os';
import { SiteError, type Problem } from '../diagnostic/site-error.js';
import type { Components, Context, Kind, Variables } from '../pipeline/component.js';
import { STOCK_MIME } from '../pipeline/mime-table.js';
import { valuesOf } from '../pipeline/params.js';
import { askIncoming, requestOf } from '../sitemap/asking.js';
import { Recorder, type ExtraFile } from '../source/recorder.js';
import { decodeLoosely, splitPath } from '../source/uri.js';
import { parseXml } from '../xml/parse.js';
import { serialize, serializeToString } from '../xml/serialize.js';
import type { Document } from '../xml/tree.js';
import { checked, DUTIES, isDocument } from './results.js';
import { StandInSources, type Files } from './stand-in-sources.js';

/** What a component finds when it runs. */
export interface ComponentSetting {
  /** Sources by their path in the site, or by a URI such as `cocoon:/menu`. */
  readonly files?: Files;
  readonly src?: string;
  readonly parameters?: Variables;
  /** XML for a transformer or a serializer; the pattern, test, key or URI for a matcher, selector, module or protocol. */
  readonly input?: string;
  readonly request?: { readonly uri?: string; readonly method?: string; readonly headers?: Variables };
}

/** What a component did. */
export interface ComponentRun {
  readonly value: unknown;
  /** A document as XML, or a body as UTF-8. */
  readonly text: string | undefined;
  /** The sources that it asked for, named as in `files`. */
  readonly reads: readonly string[];
  readonly warnings: readonly Problem[];
  readonly headers: Variables;
  readonly files: readonly ExtraFile[];
  readonly redirect: string | undefined;
}

/** Runs a component once. It rejects if that throws, returns the wrong kind of value or leaves a source open. */
export async function runComponent(
  component: Components[Exclude<Kind, 'function' | 'controller'>],
  { files = {}, src, parameters = {}, input = '', request = {} }: ComponentSetting = {},
): Promise<ComponentRun> {
  const duty = DUTIES[component.kind] as (typeof DUTIES)[typeof component.kind] | undefined;
  if (!duty) throw new TypeError('runComponent() needs a component, as defineGenerator() and the like return');
  const [written, query] = splitPath((request.uri ?? '').replace(/^\//, ''));
  const [path, attributes, recorder] = [decodeLoosely(written), new Map<string, unknown>(), new Recorder()];
  const asked = Object.entries(request.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value] as const);
  const incoming = { path, query: query.slice(1), method: request.method ?? 'GET', attributes };
  const ask = askIncoming(
    { ...incoming, params: [...new URLSearchParams(query)], headers: () => Object.fromEntries(asked) },
    () => {},
  );
  const standIn = new StandInSources(files, recorder, ask);
  const headers: Record<string, string> = {};
  let redirect: string | undefined;
  const context: Context = {
    src,
    params: valuesOf(component.params ?? {}, (name) =>
      Object.hasOwn(parameters, name) ? parameters[name] : undefined,
    ),
    parameters,
    values: undefined,
    config: undefined,
    sources: standIn.sources,
    request: requestOf(path, '', ask, attributes),
    reply: {
      header: (name, value) => void (headers[name] = value),
      file: (file) => recorder.add(file),
      redirect: (uri) => void (redirect = uri),
    },
    site: { workFolder: tmpdir(), origins: [] },
    mime: STOCK_MIME,
    failure: undefined,
    module: async () => undefined,
    serialize: async (method, tree) => ({ body: serialize(tree, { method }) }),
    configurations: () => [],
    functions: () => new Map(),
  };
  const value = checked(duty, await call(component, input, context));
  const open = await standIn.close();
  if (open.length > 0) {
    throw new SiteError(`${duty.method}() left a source open: ${open.join(', ')}`, {
      hint: 'await every read before returning, or the page will not be built again when the source changes',
    });
  }
  const { warnings, files: added } = recorder.trace();
  return { value, text: textOf(value), reads: [...standIn.reads], warnings, headers, files: added, redirect };
}

function call(component: Parameters<typeof runComponent>[0], input: string, context: Context): unknown {
  const tree = (): Document => parseXml(Buffer.from(input), { uri: context.sources.resolve('input.xml') });
  switch (component.kind) {
    case 'generator':
      return component.generate(context);
    case 'transformer':
      return component.transform(tree(), context);
    case 'serializer':
      return component.serialize(tree(), context);
    case 'reader':
      return component.read(context);
    case 'matcher':
      return component.match(input, context);
    case 'selector':
      return component.select(input, context);
    case 'action':
      return component.act(context);
    case 'module':
      return component.get(input, context);
    case 'protocol':
      return component.load(input, context);
  }
}

function textOf(value: unknown): string | undefined {
  const { body, tree = value } = Object(value) as { body?: unknown; tree?: unknown };
  if (isDocument(tree)) return serializeToString(tree as Document, { method: 'xml', 'omit-xml-declaration': 'yes' });
  return body instanceof Uint8Array ? Buffer.from(body).toString() : undefined;
}
