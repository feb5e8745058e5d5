import { parametersObject, requestObject, sessionObject } from '../components/jx/object-model.js';
import { SiteError } from '../diagnostic/site-error.js';
import { capitalized } from '../format/capitalized.js';
import type { WebContinuation } from '../pipeline/flow-view.js';
import type { Upload } from '../pipeline/visitor.js';
import { copy, type Globals } from './copy.js';
import type { ScriptHost, ScriptLibraries } from './library.js';
import { pipelineUri, type Run } from './run.js';
import { load, scriptSources, scriptXml } from './script-sources.js';

const LEVELS = ['debug', 'info', 'warn', 'error'];

function uploadOf({ replay, call }: Run, name: string): Upload | undefined {
  return replay.effect(`upload ${name}`, () => call.visitor?.uploads.get(name));
}

/** An upload with the methods of Cocoon's `Part`. */
export function partOf(upload: Upload | undefined): object | undefined {
  if (!upload) return undefined;
  const { fileName, mimeType, bytes } = upload;
  const name = (): string => fileName;
  return {
    ...upload,
    size: bytes.length,
    getFileName: name,
    getUploadName: name,
    toString: name,
    getMimeType: () => mimeType,
    getSize: () => bytes.length,
  };
}

/** The `map:parameter`s of the call that the script's current step came through. */
export function callParameters({ replay, context }: Run): [name: string, value: string][] {
  return replay.answers('s', () => Object.entries(context.parameters));
}

function hostOf(run: Run): ScriptHost {
  return {
    request: run.request,
    globals: run.globals,
    upload: (name) => uploadOf(run, name),
    resolve: (reference, base) => run.context.sources.resolve(reference, base),
    xml: (reference) => load(run, 'xml', reference),
    text: (reference) => load(run, 'text', reference),
    sendPageAndWait: (uri, data, life) => run.sendPageAndWait(uri, data, life),
    compile: (body, parameters, location) => run.realm.compile(body, parameters, location),
    guard: () => run.replay.guard(),
  };
}

/** Runs a script of the site, or defines the globals of a built-in library. */
export function loadScript(run: Run, reference: string, libraries: ScriptLibraries): void {
  const uri = run.context.sources.resolve(reference);
  const library = libraries.get(uri);
  if (library) return run.realm.define(run.replay.slowEffect(`load ${uri}`, library).default(hostOf(run)));
  run.realm.load(
    uri,
    run.read('load', uri, (sources, at) => sources.text(at)),
  );
}

function logOf({ replay, context, realm }: Run): Record<string, (...parts: unknown[]) => unknown> {
  const methods = LEVELS.flatMap((level, rank) => {
    const write = (...parts: unknown[]): void => {
      const { problem } = realm.explain(new SiteError(parts.map(String).join(' ')));
      replay.effect('log', () => context.sources.warn({ ...problem, remark: rank < LEVELS.indexOf('warn') }));
    };
    return [
      [level, write],
      [`is${capitalized(level)}Enabled`, () => true],
    ];
  });
  return Object.fromEntries(methods);
}

function setStatus(run: Run, status: unknown): void {
  if (!/^[2-5]\d\d$/.test(String(status))) throw new SiteError(`"${String(status)}" is not a status from 200 to 599`);
  run.answer.status = Number(status);
}

function responseOf(run: Run): object {
  const header = (name: unknown, value: unknown): void => void run.answer.headers.push([String(name), String(value)]);
  return {
    setHeader: header,
    addHeader: header,
    setStatus: (status: unknown) => setStatus(run, status),
    encodeURL: String,
  };
}

/** The globals that Cocoon gives a flow script. */
export function scriptGlobals(run: Run, libraries: ScriptLibraries): Globals {
  const { replay, context, shared } = run;
  const { parameters } = context;
  const log = logOf(run);
  const component = (role: unknown): never => run.java(typeof role === 'string' ? role : 'a component');
  const cocoon = {
    request: requestObject(run.request, shared.request, (name) => partOf(uploadOf(run, name))),
    response: responseOf(run),
    session: sessionObject(shared.session),
    context: sessionObject(shared.application),
    parameters: parametersObject(
      (name) => replay.answer(`s${name}`, () => (Object.hasOwn(parameters, name) ? [parameters[name] ?? ''] : []))[0],
      () => callParameters(run).map(([name]) => name),
    ),
    log,
    sources: scriptSources(run),
    xml: scriptXml(run),
    get continuation() {
      return replay.resumed ?? null;
    },
    sendPage: (uri: unknown, data?: unknown, continuation?: WebContinuation) =>
      run.send(pipelineUri(String(uri)), copy(data, run.globals), continuation),
    sendPageAndWait: (uri: unknown, data?: unknown, after?: () => void, life?: unknown) =>
      run.sendPageAndWait(String(uri), data, life, after),
    redirectTo: (uri: unknown) => run.send(String(uri)),
    sendStatus: (status: unknown) => setStatus(run, status),
    processPipelineTo(uri: unknown, data?: unknown, output?: { write(text: string): unknown }): string {
      const text = load(run, 'text', pipelineUri(String(uri)), data);
      output?.write(text);
      return text;
    },
    createWebContinuation: (life?: unknown) => run.pause(undefined, life),
    // Going back to a page restores every local variable, so any object is local to its page.
    createPageLocal: () => ({}),
    exit: () => run.exit(),
    load: (uri: unknown) => loadScript(run, String(uri), libraries),
    getComponent: component,
    createObject: component,
    setupObject: component,
    releaseComponent() {},
    disposeObject() {},
  };
  return { cocoon, print: log.info, console: { ...log, log: log.info }, FOM_Cocoon: { suicide: cocoon.exit } };
}
