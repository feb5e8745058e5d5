import { SiteError } from '../../diagnostic/site-error.js';
import { nameOf, XML_NAMESPACE, type Name } from '../name.js';
import { NO_NAMESPACES, type Namespaces } from '../tree.js';
import type { RawAttribute } from './tokenizer.js';

export function isDeclaration(name: string): boolean {
  return name.charCodeAt(0) === 0x78 && (name === 'xmlns' || name.startsWith('xmlns:'));
}

/** Resolves names as they are written at one place in a document. Its errors have no location yet. */
export class NamespaceScope {
  private readonly elements = new Map<string, Name>();
  private readonly attributes = new Map<string, Name>();

  constructor(readonly namespaces: Namespaces = NO_NAMESPACES) {}

  /** The scope inside an element with these attributes: this one, unless they change something. */
  within(attributes: readonly RawAttribute[]): NamespaceScope {
    let changed: Map<string, string> | undefined;
    let declared: Set<string> | undefined;
    for (const { name, value } of attributes) {
      if (!isDeclaration(name)) continue;
      if (declared?.has(name)) throw new SiteError(`the attribute ${name} is given twice`);
      (declared ??= new Set()).add(name);
      const prefix = declaredPrefix(name, value);
      if (prefix === 'xml' || (this.namespaces.get(prefix) ?? '') === value) continue;
      changed ??= new Map(this.namespaces);
      if (value === '') changed.delete(prefix);
      else changed.set(prefix, value);
    }
    return changed ? new NamespaceScope(changed) : this;
  }

  element(written: string): Name {
    let name = this.elements.get(written);
    if (!name) {
      name = this.resolve(written, this.namespaces.get('') ?? '');
      this.elements.set(name.qualified, name);
    }
    return name;
  }

  attribute(written: string): Name {
    let name = this.attributes.get(written);
    if (!name) {
      name = this.resolve(written, '');
      this.attributes.set(name.qualified, name);
    }
    return name;
  }

  private resolve(written: string, unprefixed: string): Name {
    if (!written.includes(':')) return nameOf(written, unprefixed);
    const [prefix] = split(written);
    const uri = prefix === 'xml' ? XML_NAMESPACE : this.namespaces.get(prefix);
    if (uri !== undefined) return nameOf(written, uri);
    throw new SiteError(`the prefix "${prefix}" of ${written} is not declared`, {
      hint: `add xmlns:${prefix}="..." with its namespace to this element or one around it`,
    });
  }
}

/** The scope outside every document. They share it, and with it the names that it has resolved. */
export const OUTERMOST_SCOPE = new NamespaceScope();

function split(written: string): [prefix: string, local: string] {
  const [prefix, local, more] = written.split(':');
  if (prefix && local && more === undefined) return [prefix, local];
  throw new SiteError(`"${written}" is not a valid name: a colon may only stand between a prefix and a name`);
}

function declaredPrefix(attribute: string, uri: string): string {
  const prefix = attribute === 'xmlns' ? '' : split(attribute)[1];
  if (prefix !== '' && uri === '') throw new SiteError(`${attribute} must name a namespace`);
  if (prefix === 'xmlns' || (prefix === 'xml') !== (uri === XML_NAMESPACE)) {
    throw new SiteError(`${attribute}="${uri}" changes a prefix or namespace that XML reserves`);
  }
  return prefix;
}
