import { buildTree } from '../../xml/builder.js';
import type { Document } from '../../xml/tree.js';
import type { Result, Run, Stylesheet } from '../engine.js';
import { emitSaxon, toSaxon, type Strips } from './convert.js';
import { runFailure } from './errors.js';
import { registerFunctions } from './extensions.js';
import { XdmMap, XS } from './library.js';
import { Machine } from './machine.js';
import type { Modules } from './modules.js';
import type { SaxonNode } from './node.js';
import { outputOf, stripsOf } from './output.js';
import { childrenOf, contains, visit } from './sef.js';
import { Session } from './session.js';
import type { Sef } from './types.js';

/** What can make a key's index differ between two runs over one document. */
const VARYING =
  /^(gVarRef|ufCall|ufRef|fnRef|ifCall|callT|applyT|evaluate)\b|^fn (doc|collection|ur|unparsed-text|json|current-|generate-id|key|function-)/;

/** A stylesheet that saxon-js runs. */
export class SaxonStylesheet implements Stylesheet {
  readonly params: readonly string[];
  readonly output: Readonly<Record<string, string>>;
  private readonly machine: Machine;
  private readonly mode: string | undefined;
  private readonly strips: Strips | undefined;
  private readonly varyingIndexes: readonly string[];
  /** Converted documents, with their key indexes. An accumulator leaves its values on every node, so it shares none. */
  private readonly converted: WeakMap<Document, SaxonNode> | undefined;
  private readonly seenInputs = new WeakSet<Document>();

  constructor(
    compiled: Sef,
    private readonly modules: Modules,
  ) {
    visit(compiled, (part) => (part.baseUri &&= modules.realUri(part.baseUri)));
    this.params = childrenOf(compiled, 'co')
      .flatMap((component) => childrenOf(component, 'globalParam'))
      .map(({ name = '' }) => name.replace(/^Q\{\}/, ''));
    this.output = outputOf(compiled);
    this.strips = stripsOf(compiled);
    this.mode = compiled.defaultMode?.startsWith('Q{') ? compiled.defaultMode : undefined;
    this.converted = childrenOf(compiled, 'accumulator').length > 0 ? undefined : new WeakMap();
    this.machine = new Machine(compiled);
    const varies = (key: Sef): boolean => contains(key, ({ N, name }) => VARYING.test(`${N} ${name}`));
    this.varyingIndexes = this.machine.keys.filter((key) => key.declarations.some(varies)).map((key) => key.index);
  }

  transform({ input, params, sources, functions }: Run): Result {
    const session = new Session(sources, functions, {
      compiling: false,
      convert: (document, anew) => (anew ? toSaxon(document, this.strips) : this.share(document)),
      locate: (line) => this.modules.locate(line),
    });
    registerFunctions(functions);
    const values = new XdmMap();
    for (const name of this.params) {
      const value = Object.hasOwn(params, name) ? params[name] : undefined;
      if (value !== undefined) values.inSituPut(XS.QName.fromEQName(name), [XS.untypedAtomic.fromString(value)]);
    }
    // Most inputs serve one page, and keeping them would double the memory that they take.
    const source = this.seenInputs.has(input) ? this.share(input) : toSaxon(input, this.strips);
    this.seenInputs.add(input);
    session.admit('', source);
    const written = session.run(() => {
      try {
        return this.machine.apply(source, this.mode, values);
      } catch (error) {
        throw runFailure(error, this.modules);
      } finally {
        this.forget(session);
      }
    });
    const tree = buildTree(sources.base, (out) => emitSaxon(session.principal ?? written, out));
    return { tree, documents: session.results, messages: session.messages };
  }

  private share(document: Document): SaxonNode {
    const converted = this.converted?.get(document) ?? toSaxon(document, this.strips);
    this.converted?.set(document, converted);
    return converted;
  }

  /** Drops what holds for one run only. An index that failed half-way is left as a string. */
  private forget(session: Session): void {
    this.machine.reset();
    for (const { _saxonIndexes: indexes = {} } of session.documents.values()) {
      for (const [name, index] of Object.entries(indexes)) {
        if (typeof index === 'string' || this.varyingIndexes.includes(name)) delete indexes[name];
      }
    }
  }
}
