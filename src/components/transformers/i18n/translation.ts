import type { Sources } from '../../../source/sources.js';
import type { TreeBuilder } from '../../../xml/builder.js';
import { startCopy } from '../../../xml/copying.js';
import { attributeOf, childElements, textOf, type Attribute, type Element, type Node } from '../../../xml/tree.js';
import { faultAt, neededAttribute } from '../../formats/vocabulary.js';
import type { Lookup } from './catalogues.js';
import { formattedValue } from './values.js';

/** Adds what stands at the place of a message with this name. */
type Filler = (name: string) => void;

/** A place in a message, such as `{0}` or `{name}`, or an escaped brace or backslash. */
const PLACE = /\\([{\\])|\{([^}]*)\}/g;

const isI18n = (uri: string): boolean => /^http:\/\/apache\.org\/cocoon\/i18n\/2\.[01]$/.test(uri);
const withoutPlaces = (text: string): string => text.replace(PLACE, '$1');

/** An attribute in the i18n namespace; on an i18n element it may also be in none. */
function settingOf(element: Element, local: string): string | undefined {
  const isOwn = isI18n(element.name.uri);
  return element.attributes.find(({ name }) => name.local === local && (isI18n(name.uri) || (isOwn && name.uri === '')))
    ?.value;
}

export interface Language {
  /** As Java writes it: `de_CH`. */
  readonly locale: string;
  readonly lookup: Lookup;
  readonly untranslated: string | undefined;
}

/** Copies nodes, with all their i18n markup carried out. */
export class Translation {
  constructor(
    private readonly out: TreeBuilder,
    private readonly language: Language,
    private readonly input: Node,
    private readonly sources: Sources,
  ) {}

  /** Inside a message, `fill` is given and braces in text are places. */
  add(nodes: readonly Node[], fill?: Filler): void {
    for (const node of nodes) {
      if (node.kind === 'text' && fill) this.addFilled(node.value, fill);
      else if (node.kind !== 'element') this.out.copy(node);
      else if (isI18n(node.name.uri) && node.root === this.input) this.carryOut(node);
      else this.addElement(node, fill);
    }
  }

  private addElement(element: Element, fill: Filler | undefined): void {
    const isMarked = element.attributes.some(({ name }) => isI18n(name.uri));
    startCopy(this.out, element, {
      value: isMarked ? (attribute) => this.attributeValue(attribute) : undefined,
      without: [...element.namespaces.values()].find(isI18n),
      foreign: element.root !== this.input,
    });
    this.add(element.children, fill);
    this.out.endElement();
  }

  private addFilled(text: string, fill: Filler): void {
    let done = 0;
    for (const { 0: whole, 1: escaped = '', 2: name, index } of text.matchAll(PLACE)) {
      this.out.text(text.slice(done, index) + escaped);
      if (name !== undefined) fill(name);
      done = index + whole.length;
    }
    this.out.text(text.slice(done));
  }

  private carryOut(element: Element): void {
    const { local } = element.name;
    switch (local) {
      case 'text':
        return this.addText(element);
      case 'translate':
        return this.addTranslate(element);
      case 'if':
        return this.add(this.applies(element) ? element.children : []);
      case 'choose': {
        const branches = childElements(element).filter(({ name }) => isI18n(name.uri));
        return this.add(branches.find((one) => one.name.local === 'otherwise' || this.applies(one))?.children ?? []);
      }
      case 'date':
      case 'time':
      case 'date-time':
        return this.addValue(element, local);
      case 'number':
        return this.addValue(element, attributeOf(element, 'type') ?? local);
      case 'param':
      case 'when':
      case 'otherwise':
        throw faultAt(element, `may stand only inside i18n:${local === 'param' ? 'translate' : 'choose'}`);
      default:
        return this.add(element.children);
    }
  }

  private addText(element: Element, fill?: Filler): void {
    const { lookup, untranslated } = this.language;
    const [key, catalogue] = [settingOf(element, 'key'), settingOf(element, 'catalogue')];
    const text = textOf(element);
    // Apache Cocoon takes the places out of a text before it looks it up, so old catalogues have such keys.
    const message = lookup(key ?? text, catalogue) ?? (key ? undefined : lookup(withoutPlaces(text), catalogue));
    if (message) this.add(message.children, fill ?? (() => {}));
    else if (key !== undefined && element.children.length === 0) this.out.text(untranslated ?? '');
    else this.add(element.children, fill);
  }

  private addTranslate(element: Element): void {
    const own = (local: string): Element[] => childElements(element, local).filter(({ name }) => isI18n(name.uri));
    let position = 0;
    const params = new Map(own('param').map((param) => [attributeOf(param, 'name') ?? String(position++), param]));
    const fill: Filler = (name) => {
      const param = params.get(name);
      const type = param && attributeOf(param, 'type');
      if (param && type && type !== 'string') this.addValue(param, type);
      else this.add(param?.children ?? []);
    };
    const text = own('text').at(-1);
    if (text) this.addText(text, fill);
    const rest = element.children.slice(text?.index).filter((child) => child.kind === 'text');
    this.add(rest, fill);
  }

  private addValue(element: Element, type: string): void {
    this.out.text(formattedValue(element, type, this.language.locale, this.sources));
  }

  private applies(condition: Element): boolean {
    const locale = neededAttribute(condition, 'locale');
    return locale === '*' || this.language.locale.startsWith(locale.replace('-', '_'));
  }

  private attributeValue({ name, value, parent }: Attribute): string | undefined {
    if (isI18n(name.uri)) return name.local === 'attr' || name.local === 'expr' ? undefined : value;
    const isListed = (list: string): boolean => settingOf(parent, list)?.split(/\s+/).includes(name.qualified) ?? false;
    if (isListed('attr')) return this.phrase(value);
    return isListed('expr') ? value.replace(PLACE, (_, escaped, key) => escaped ?? this.phrase(key)) : value;
  }

  /** The text for `key` or `catalogue:key`. */
  private phrase(written: string): string {
    const { lookup, untranslated } = this.language;
    const [catalogue, key] = written.split(/:(.*)/s);
    const message = (key === undefined ? undefined : lookup(key, catalogue)) ?? lookup(written);
    return message ? withoutPlaces(textOf(message)) : (untranslated ?? written);
  }
}
