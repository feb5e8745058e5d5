import { SiteError, type Location } from '../../diagnostic/site-error.js';
import type { ExternalId, ParseOptions } from '../parse-options.js';
import type { Dtd } from './dtd.js';
import { NO_ENTITIES, placed, readExternal } from './external.js';
import { CHARACTER, characterOf, Expansion, FILE_COST, NAME, PREDEFINED } from './references.js';
import { wellKnownEntity } from './well-known.js';

/** An entity's text that is to be parsed. `start` is its place where it has a file of its own. */
export interface EntityContent {
  readonly text: string;
  readonly start?: Location;
}

/** The parser that meets the references. */
export interface EntityUser {
  here(): Location;
  parse(content: EntityContent): void;
}

const IS_NAME = new RegExp(`^${NAME}$`);
/** Splits a text so that the odd pieces are what its references name. */
const REFERENCE = new RegExp(`&(${NAME}|${CHARACTER});`);
/** The least that parsing an entity counts toward the expansion limit. */
const PARSE_COST = 20;

/** Expands one document's references to general entities. */
export class GeneralEntities {
  readonly expansion: Expansion;
  private readonly here: () => Location;
  /** What entities come to in content, where that is only text, and in attributes. */
  private readonly inContent = new Map<string, string | undefined>();
  private readonly inAttribute = new Map<string, string | undefined>();
  private readonly sizes = new Map<string, number>();
  private readonly filesRead = new Set<string>();

  constructor(
    private readonly dtd: Dtd,
    private readonly standalone: boolean,
    private readonly options: ParseOptions,
    private readonly user: EntityUser,
  ) {
    this.here = user.here;
    this.expansion = new Expansion(this.here, options.limits);
  }

  /** The text for a reference. An entity that holds markup goes to the parser instead. */
  expand(name: string, inAttribute: boolean): string {
    const text = this.textOf(name, inAttribute);
    if (text !== undefined) {
      // A long document may hold any number of references like `&eacute;`, which make it no longer.
      if (text.length > name.length + 2) this.expansion.spend(text.length);
      return text;
    }
    const entity = this.dtd.entity('general', name) ?? '';
    if (typeof entity === 'string') {
      this.expansion.foresee(this.sizeOf(name, 0));
      this.expansion.spend(Math.max(entity.length, PARSE_COST));
    }
    const content = typeof entity === 'string' ? { text: entity } : this.read(name, entity);
    this.expansion.inside(`&${name};`, () => this.user.parse(content));
    return '';
  }

  /** The value of an attribute's default. */
  attributeValue(literal: string): string {
    const value = this.flattened(literal, true);
    if (value === undefined) throw this.error(`the DTD's default value "${literal}" holds "<" or a bare "&"`);
    return value;
  }

  private textOf(name: string, inAttribute: boolean): string | undefined {
    const known = inAttribute ? this.inAttribute : this.inContent;
    if (known.has(name)) return known.get(name);
    const entity = this.dtd.entity('general', name);
    let text: string | undefined;
    if (entity === undefined) {
      text = this.undeclared(name);
    } else if (typeof entity === 'string') {
      text = this.expansion.inside(`&${name};`, () => this.flattened(entity, inAttribute));
    } else if (entity.unparsed) {
      throw this.error(
        `&${name}; is not XML, as it is declared with NDATA`,
        'an attribute can name it, without & and ;',
      );
    }
    if (text === undefined && inAttribute) {
      const fault = typeof entity === 'string' ? 'holds "<" or a bare "&"' : 'is a file';
      throw this.error(`&${name}; cannot stand in an attribute value, as it ${fault}`);
    }
    known.set(name, text);
    return text;
  }

  /** A text with its references replaced, unless it needs a parser. Joining strings copies nothing, so this is quick. */
  private flattened(text: string, inAttribute: boolean): string | undefined {
    let result = '';
    for (const [index, piece] of text.split(REFERENCE).entries()) {
      let next: string | undefined;
      if (index % 2 === 0)
        next = /[<&]/.test(piece) ? undefined : inAttribute ? piece.replace(/[\t\n\r]/g, ' ') : piece;
      else if (piece.startsWith('#')) next = characterOf(piece, this.here);
      else next = PREDEFINED.get(piece) ?? this.textOf(piece, inAttribute);
      if (next === undefined) return undefined;
      if (index > 0) this.expansion.foresee(result.length + next.length);
      result += next;
    }
    return result;
  }

  /** About how long an internal entity is when expanded, found without expanding it. */
  private sizeOf(name: string, depth: number): number {
    let size = this.sizes.get(name);
    if (size !== undefined) return size;
    const entity = this.dtd.entity('general', name);
    if (typeof entity !== 'string' || depth > this.expansion.limits['include-depth']) return 0;
    this.sizes.set(name, (size = 0));
    for (const [index, piece] of entity.split(REFERENCE).entries()) {
      size += index % 2 === 0 ? piece.length : Math.max(this.sizeOf(piece, depth + 1), 1);
    }
    this.sizes.set(name, size);
    return size;
  }

  private read(name: string, id: ExternalId): EntityContent {
    const found = placed(this.here, () => readExternal(id, this.options.entities ?? NO_ENTITIES));
    if (found === 'missing') {
      const hint = id.publicId === undefined ? undefined : `no catalog says where "${id.publicId}" is`;
      throw this.error(`the file "${id.systemId}" of the entity &${name}; does not exist`, hint);
    }
    if (found === 'remote') {
      const origin = URL.canParse(id.systemId) ? new URL(id.systemId).origin : 'ORIGIN';
      throw this.error(
        `the entity &${name}; is at ${id.systemId}, which may not be read`,
        `keep a copy in the site, or pass --allow ${origin}`,
      );
    }
    // A book's chapters are sources like any other; only reading one again makes a document swell.
    if (this.filesRead.has(found.start.uri)) this.expansion.spend(Math.max(found.text.length, FILE_COST));
    this.filesRead.add(found.start.uri);
    return found;
  }

  private undeclared(name: string): string {
    const { dtd } = this;
    if (!IS_NAME.test(name))
      throw this.error(`&${name}; is not a reference`, 'write &amp; for an ampersand, also in a URL');
    const known = wellKnownEntity(name);
    if (known !== undefined && dtd.unread) return known;
    const references = [...(known ?? '')].map((character) => `&#${character.codePointAt(0)};`).join('');
    const hint = known
      ? `write ${references} instead, or declare <!ENTITY ${name} "${references}"> in the document's <!DOCTYPE>`
      : dtd.unread
        ? 'it may be declared in a DTD that is remote or missing; keep a copy of that in the site'
        : `declare it in the document's <!DOCTYPE>, or write &amp;${name}; if this is text`;
    const message = `the entity &${name}; is not declared`;
    if (!dtd.open || this.standalone) throw this.error(message, hint);
    this.options.warn?.({ message: `${message}, and is left out`, location: this.here(), hint });
    return '';
  }

  private error(message: string, hint?: string): SiteError {
    return new SiteError(message, { location: this.here(), hint });
  }
}
