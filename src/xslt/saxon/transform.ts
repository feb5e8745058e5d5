import { SiteError, type Problem } from '../../diagnostic/site-error.js';
import { locationOf, textOf } from '../../xml/tree.js';
import type { ExtraDocument, Result, Run } from '../engine.js';
import { START } from './additions.js';
import { confined, saxon, type DomNode, type XError } from './api.js';
import { codeOf, runError } from './errors.js';
import { Host } from './host.js';
import { HOST } from './library.js';
import type { Program } from './program.js';
import { childrenOf, treeOf } from './result.js';
import { PLACE } from './rewrite.js';

export function transform(program: Program, params: readonly string[], run: Run): Result {
  const host = new Host(program, run);
  const messages: Problem[] = [];
  const saved: DomNode[] = [];
  const given = params
    .filter((name) => Object.hasOwn(run.params, name))
    .map((name) => [name, run.params[name]] as const);
  const read = (uri: string): DomNode => {
    try {
      return host.documents.read(run.sources.resolve(uri));
    } catch (error) {
      host.failure = error;
      throw new saxon.XError('the source cannot be read', 'FODC0002');
    }
  };
  let principal: DomNode | null;
  try {
    const options = {
      stylesheetInternal: program.compiled,
      stylesheetBaseURI: program.modules.roots[0]!.root.info.uri,
      stylesheetParams: { ...Object.fromEntries(given), [HOST]: host },
      initialTemplate: START,
      sourceNode: host.documents.input(run.input),
      destination: 'document' as const,
      baseOutputURI: 'file:///result/',
      collations: program.collations,
      deliverMessage: (message: DomNode) => void messages.push(problemIn(message, program)),
      deliverResultDocument: () => ({
        destination: 'document' as const,
        save: (_: unknown, content: DomNode) => void saved.push(content),
      }),
    };
    principal = confined(read, () => saxon.transform(options, 'sync').principalResult);
  } catch (error) {
    throw failureOf(error as XError, program, host, messages);
  }
  const extra = saved.map((content) => documentIn(content, program, run.input.info.uri));
  const tree =
    extra.find(({ href }) => href === '')?.tree ?? treeOf(childrenOf(principal!.firstChild), run.input.info.uri);
  host.documents.release();
  return { tree, documents: extra.filter(({ href }) => href !== ''), messages };
}

function failureOf(error: XError, program: Program, host: Host, messages: readonly Problem[]): unknown {
  const code = codeOf(error);
  const last = messages.at(-1);
  if (code === 'XTMM9000' && last) {
    return new SiteError(`stopped by xsl:message: ${last.message}`, { location: last.location });
  }
  const ours = error === host.failure || ['SXJS0007', 'FODC0002', host.failureCode].includes(code ?? '');
  return ours && host.failure ? host.failure : runError(error, program);
}

function problemIn(message: DomNode, { calls }: Program): Problem {
  const place = calls.places[Number(childrenOf(message).findLast(({ target }) => target === PLACE)?.data)];
  return { message: textOf(treeOf([message], '')).trim(), location: place && locationOf(place) };
}

function documentIn(content: DomNode, { calls, declarations }: Program, uri: string): ExtraDocument {
  const [settings, wrapper] = childrenOf(content);
  const attributes = Array.from(settings!.attributes!).filter(({ name }) => !/^xmlns|:/.test(name));
  const { href = '', format, [PLACE]: at, ...own } = Object.fromEntries(attributes.map((one) => [one.name, one.value]));
  const place = calls.places[Number(at)]!;
  const { 'use-character-maps': maps, ...output } = { ...declarations.output(format, place), ...own };
  return {
    href,
    output,
    tree: treeOf(childrenOf(wrapper!), uri, href ? declarations.characters(maps, place) : undefined),
  };
}
