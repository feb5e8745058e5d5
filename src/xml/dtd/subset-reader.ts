import { SiteError, type Location } from '../../diagnostic/site-error.js';
import { locationIn } from '../encoding.js';
import type { Entities, ExternalId, ParseOptions } from '../parse-options.js';
import { declarationEnd, ignoredSectionEnd, parseAttributeList, parseEntity } from './declaration.js';
import { Declarations, type AttributeDefinition, type Dtd, type Entity } from './dtd.js';
import { NO_ENTITIES, placed, readDeclarationFile, type ExternalText } from './external.js';
import { CHARACTER, characterOf, Expansion, FILE_COST, NAME } from './references.js';

const SPACE = /\s*/y;
const TOKEN = new RegExp(
  String.raw`%(${NAME});|<!(ENTITY|ATTLIST|ELEMENT|NOTATION)|<!\[([^[]*)\[|]]>|<!--[^]*?-->|<\?[^]*?\?>`,
  'y',
);
const IN_DECLARATION = new RegExp(`"[^"]*"|'[^']*'|%(${NAME});`, 'g');
const IN_LITERAL = new RegExp(`%(${NAME});|&(${CHARACTER});`, 'g');

const EXAMPLES: Readonly<Record<string, string>> = {
  ENTITY: '<!ENTITY name "text"> or <!ENTITY name SYSTEM "file.xml">',
  ATTLIST: '<!ATTLIST element attribute CDATA "default">',
};

/** Reads declarations into the end of a DTD. It keeps those that change a document, and does not validate. */
export class SubsetReader {
  private readonly entities: Entities;
  private readonly expansion: Expansion;
  private part = new Declarations();
  /** The file being read, and the offset in it of the declaration or reference at hand. */
  private file: ExternalText;
  private offset = 0;
  /** How often a parameter entity had no text to give. */
  private gaps = 0;
  private readonly here = (): Location => locationIn(this.file.text, this.offset, this.file.start);

  /** `share` gives the declarations of an external parameter entity, where they are not to be read in place. */
  constructor(
    private readonly dtd: Dtd,
    file: ExternalText,
    options: ParseOptions,
    private readonly share?: (id: ExternalId) => Declarations,
  ) {
    this.file = file;
    this.entities = options.entities ?? NO_ENTITIES;
    this.expansion = new Expansion(this.here, options.limits);
  }

  /** Returns the last part that it added. */
  read(): Declarations {
    this.dtd.parts.push(this.part);
    this.declarations(this.file.text, true);
    return this.part;
  }

  private declarations(text: string, isFile: boolean): void {
    let sections = 0;
    for (let at = 0; ;) {
      SPACE.lastIndex = at;
      SPACE.test(text);
      at = TOKEN.lastIndex = SPACE.lastIndex;
      if (isFile) this.offset = at;
      if (at === text.length) break;
      const match = TOKEN.exec(text);
      if (!match || (match[0] === ']]>' && sections === 0)) {
        throw this.error(`the DTD has "${/.{0,20}/y.exec(text.slice(at))?.[0]}" where a declaration should be`);
      }
      const [token, reference, keyword, condition] = match;
      at += token.length;
      if (reference !== undefined) {
        this.include(reference);
      } else if (keyword !== undefined) {
        const end = declarationEnd(text, at);
        if (end < 0) throw this.error(`this <!${keyword} declaration never ends`, 'is a ">" or a quote missing?');
        this.declaration(keyword, text.slice(at, end));
        at = end + 1;
      } else if (condition !== undefined) {
        if (this.includes(condition)) sections++;
        else at = ignoredSectionEnd(text, at);
        if (at < 0) throw this.error('this conditional section is never closed with ]]>');
      } else if (token === ']]>') {
        sections--;
      }
    }
    if (sections > 0) throw this.error('a conditional section is never closed with ]]>');
  }

  /** Follows a reference that stands between declarations. */
  private include(name: string): void {
    const entity = this.parameter(name);
    if (entity === undefined) return;
    const { share } = this;
    this.expansion.inside(`%${name};`, () => {
      if (typeof entity === 'string') {
        this.expansion.spend(entity.length);
        this.declarations(entity, false);
      } else if (share) {
        const shared = placed(this.here, () => share(entity));
        if (!this.dtd.parts.includes(shared)) this.dtd.parts.push(shared, (this.part = new Declarations()));
      } else {
        const { file, offset } = this;
        const included = this.load(entity);
        if (included) this.declarations((this.file = included).text, true);
        [this.file, this.offset] = [file, offset];
      }
    });
  }

  private includes(condition: string): boolean {
    const keyword = this.expanded(condition).trim();
    if (keyword === 'INCLUDE' || keyword === 'IGNORE') return keyword === 'INCLUDE';
    if (keyword === '' && this.dtd.unread) return false;
    throw this.error(`a conditional section must say INCLUDE or IGNORE, but ${condition.trim()} gives "${keyword}"`);
  }

  private declaration(keyword: string, written: string): void {
    if (keyword !== 'ENTITY' && keyword !== 'ATTLIST') return;
    const { gaps } = this;
    const text = this.expanded(written);
    const understood = keyword === 'ENTITY' ? this.entity(text) : this.attributeList(text);
    if (understood || (this.gaps > gaps && this.dtd.unread)) return;
    throw this.error(`this <!${keyword}> declaration is malformed`, `it looks like ${EXAMPLES[keyword]}`);
  }

  private entity(text: string): boolean {
    const declaration = parseEntity(text);
    if (!declaration) return false;
    const { name, parameter, value, unparsed } = declaration;
    const entities = parameter ? this.part.parameters : this.part.general;
    if (entities.has(name)) return true;
    const entity = typeof value === 'string' ? this.literal(value) : { ...value, base: this.file.start.uri, unparsed };
    entities.set(name, entity);
    if (typeof entity !== 'string' && unparsed) {
      const uri = placed(this.here, () => this.entities.locate(entity));
      this.part.unparsed.set(name, uri);
    }
    return true;
  }

  private attributeList(text: string): boolean {
    const declaration = parseAttributeList(text);
    if (!declaration) return false;
    const [element, definitions] = declaration;
    const list = this.part.attributes.get(element) ?? new Map<string, AttributeDefinition>();
    this.part.attributes.set(element, list);
    for (const [name, definition] of definitions) if (!list.has(name)) list.set(name, definition);
    return true;
  }

  /** A declaration with the parameter entities outside its literals replaced (XML 1.0, section 4.4.8). */
  private expanded(text: string): string {
    if (!text.includes('%')) return text;
    return text.replace(IN_DECLARATION, (literal, name?: string) =>
      name === undefined ? literal : ` ${this.replaced(name, (inner) => this.expanded(inner))} `,
    );
  }

  /** An entity's replacement text (XML 1.0, section 4.5). */
  private literal(text: string): string {
    return text.replace(IN_LITERAL, (_, name: string | undefined, character: string) =>
      name === undefined ? characterOf(character, this.here) : this.replaced(name, (inner) => this.literal(inner)),
    );
  }

  private replaced(name: string, expand: (text: string) => string): string {
    const entity = this.parameter(name);
    if (typeof entity === 'string') this.expansion.spend(entity.length);
    const text = typeof entity === 'object' ? this.load(entity)?.text : entity;
    if (text !== undefined) return this.expansion.inside(`%${name};`, () => expand(text));
    this.gaps++;
    return '';
  }

  private parameter(name: string): Entity | undefined {
    this.part.used.add(name);
    return this.dtd.entity('parameters', name);
  }

  private load(id: ExternalId): ExternalText | undefined {
    const file = placed(this.here, () => readDeclarationFile(id, this.entities));
    if (!file) this.part.unread = true;
    this.expansion.spend(Math.max(file?.text.length ?? 0, FILE_COST));
    return file;
  }

  private error(message: string, hint?: string): SiteError {
    return new SiteError(message, { location: this.here(), hint });
  }
}
