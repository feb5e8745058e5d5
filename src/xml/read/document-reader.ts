import { createRequire } from 'node:module';
import { defaultLimits, pastLimit, type Limits } from '../../diagnostic/limits.js';
import { located, SiteError, type Location } from '../../diagnostic/site-error.js';
import type { TreeBuilder } from '../builder.js';
import type * as Dtds from '../dtd/index.js';
import type { XmlHandler } from '../events.js';
import type { ParseOptions } from '../parse-options.js';
import { isDeclaration, OUTERMOST_SCOPE, type NamespaceScope } from './namespace-scope.js';
import { Tokenizer, type RawAttribute, type Tokens } from './tokenizer.js';

/** A handler of events, which may also take what else a parser learns. */
export type ParseHandler = XmlHandler & Partial<Pick<TreeBuilder, 'doctype' | 'identify' | 'origin' | 'namespace'>>;

let loaded: typeof Dtds | undefined;

/** The code for DTDs, which many sites never need. */
function dtds(): typeof Dtds {
  return (loaded ??= createRequire(import.meta.url)('../dtd/index.js') as typeof Dtds);
}

/** By `Name.id`, the number of the last start tag that had the attribute. */
const lastSeen: number[] = [];
let startTags = 0;

/** Turns a document's text into events, applying its namespaces and its DTD. */
export class DocumentReader implements Tokens {
  private readonly limits: Limits;
  /** Of the document, or of the entity being read. */
  private source: Tokenizer;
  /** The depth at which elements start the external entity being read. */
  private originDepth = -1;
  private scope = OUTERMOST_SCOPE;
  private readonly outerScopes: NamespaceScope[] = [];
  private entities: Dtds.GeneralEntities | undefined;
  private rules: Dtds.AttributeRules | undefined;

  constructor(
    private readonly out: ParseHandler,
    private readonly options: ParseOptions,
  ) {
    this.limits = options.limits ?? defaultLimits;
    this.source = new Tokenizer(this, options.uri, false);
  }

  write(text: string): void {
    this.source.write(text).flushText();
  }

  end(): void {
    this.source.finish();
  }

  position(): Location {
    return this.source.position();
  }

  doctype(declaration: string, standalone: boolean): void {
    const { readDoctype, AttributeRules } = dtds();
    const { doctype, dtd } = readDoctype(declaration, this.source.start(), this.options);
    this.entities = this.entitiesOf(dtd, standalone);
    this.rules = new AttributeRules(dtd, this.entities);
    this.out.doctype?.(doctype, dtd.unparsedEntities());
  }

  startTag(written: string, given: readonly RawAttribute[]): void {
    const { out, source, outerScopes, scope: outer } = this;
    if (outerScopes.length >= this.limits.nesting) {
      throw pastLimit('elements are nested too deeply', 'nesting', this.limits, source.start());
    }
    const attributes = this.rules ? this.rules.apply(written, given) : given;
    let name;
    try {
      if (attributes.length > 0) this.scope = outer.within(attributes);
      name = this.scope.element(written);
    } catch (error) {
      throw located(error, source.start());
    }
    const { namespaces } = this.scope;
    const { reference } = source;
    out.startElement(name, namespaces, reference?.line ?? source.startLine, reference?.column ?? source.startColumn);
    if (this.scope !== outer && !namespaces.has('')) out.namespace?.('', '');
    if (outerScopes.length === this.originDepth) out.origin?.(source.uri);
    outerScopes.push(outer);
    if (attributes.length > 0) this.attributes(written, attributes);
  }

  endTag(): void {
    this.scope = this.outerScopes.pop() ?? this.scope;
    this.out.endElement();
  }

  text(value: string): void {
    this.out.text(value);
  }

  comment(value: string): void {
    this.out.comment(value);
  }

  instruction(target: string, value: string): void {
    this.out.instruction(target, value);
  }

  reference(name: string, inAttribute: boolean): string {
    this.entities ??= this.entitiesOf(new (dtds().Dtd)(), true);
    return this.entities.expand(name, inAttribute);
  }

  private attributes(element: string, attributes: readonly RawAttribute[]): void {
    const tag = ++startTags;
    for (const { name: written, value } of attributes) {
      if (isDeclaration(written)) continue;
      let name;
      try {
        name = this.scope.attribute(written);
        if (lastSeen[name.id] === tag) throw new SiteError(`the attribute ${written} is given twice`);
      } catch (error) {
        throw located(error, this.source.start());
      }
      lastSeen[name.id] = tag;
      this.out.attribute(name, value);
      if (this.rules?.isId(element, written)) this.out.identify?.(value);
    }
  }

  private entitiesOf(dtd: Dtds.Dtd, standalone: boolean): Dtds.GeneralEntities {
    return new (dtds().GeneralEntities)(dtd, standalone, this.options, {
      here: () => this.source.start(),
      parse: (content) => this.parseEntity(content),
    });
  }

  private parseEntity({ text, start }: Dtds.EntityContent): void {
    const { source: outer, originDepth } = this;
    if (start) {
      this.source = new Tokenizer(this, start.uri, true);
      this.source.line = start.line ?? 1;
      this.source.column = (start.column ?? 1) - 1;
      this.originDepth = this.outerScopes.length;
    } else {
      this.source = new Tokenizer(this, outer.uri, true, outer.start());
    }
    this.source.write(text).finish();
    this.source = outer;
    this.originDepth = originDepth;
  }
}
