import { SiteError } from '../../diagnostic/site-error.js';
import { isWhiteSpace } from '../../xpath/strings.js';
import { XML_NAMESPACE } from '../../xml/name.js';
import { attributeOf, RAW_END, RAW_START, type Element } from '../../xml/tree.js';
import { fault, isXslt, XSLT } from '../compiler/read/grammar.js';
import { wrap, writeAdditions } from './additions.js';
import { isScript, NO_SCRIPT, type Calls, type Use } from './calls.js';
import { collationFor, withOurCollations } from './collations.js';
import { ENTER, twinName } from './keys.js';
import { define, host, STRING } from './library.js';
import { Markup, type Attributes } from './markup.js';
import { declaredName, inherited, isStylesheet, isVersion1, type Modules } from './modules.js';
import { replaceInExpression, replaceInTemplate, type Replacer } from './scan.js';
import { arrange, type Arrangement } from './variables.js';

const PATTERNS = new Set('match count from group-starting-with group-ending-with'.split(' '));
const EXPRESSIONS = new Set(
  `select test use value group-by group-adjacent key initial-value xpath context-item namespace-context with-params
  for-each-item for-each-source`.split(/\s+/),
);
/** Text made inside these does not reach the serializer directly, so Java Saxon escapes it whatever it says. */
const TEMPORARY = new Set(
  'variable param with-param function attribute comment processing-instruction namespace value-of message key sort'.split(
    ' ',
  ),
);
/** Declarations that `declarations.ts` carries out. */
const TAKEN_OVER = new Set(['strip-space', 'preserve-space', 'output', 'character-map']);

/** The target of the instruction that ends each message, and holds the number of its element. */
export const PLACE = 'cocoon-place';

export const fileName = (module: number): string => `m${module}.xsl`;

/** The modules as saxon-js compiles them. They hold no path, so they are the same wherever the site is. */
export function rewrite(modules: Modules, calls: Calls): { written: string[]; lines: Element[] } {
  const lines: Element[] = [];
  // The principal module takes the added functions, so it comes last.
  const written = modules.roots
    .toReversed()
    .map((root) => new Rewriter(modules, calls, new Markup(lines)).module(root));
  return { written: written.reverse(), lines };
}

const isYes = (value?: string): boolean => ['yes', 'true', '1'].includes(value?.trim() ?? '');

/** Under 1.0, saxon-js joins text nodes before it takes the first item. */
const firstOf = (xpath: string): string => (/(text|node)\s*\(|\$/.test(xpath) ? `(${xpath})[1]` : xpath);

function isFinal({ parent }: Element): boolean {
  if (parent.kind !== 'element' || isXslt(parent, 'result-document')) return true;
  if (parent.name.uri === XSLT && TEMPORARY.has(parent.name.local)) return false;
  return (
    !(isXslt(parent, 'template') && /^(?!(item|node)\(\)[*+])./.test(attributeOf(parent, 'as') ?? '')) &&
    isFinal(parent)
  );
}

class Rewriter {
  constructor(
    private readonly modules: Modules,
    private readonly calls: Calls,
    private readonly out: Markup,
  ) {}

  module(root: Element): string {
    const { out } = this;
    const simplified = !isStylesheet(root);
    const attributes = simplified ? { version: attributeOf(root, 'version', XSLT) } : this.attributesOf(root);
    out.xsl(simplified ? 'stylesheet' : root.name.local, attributes, root, () => {
      if (simplified) out.xsl('template', { match: '/' }, root, () => this.element(root));
      else this.children(root);
      if (root === this.modules.roots[0]) writeAdditions(this.modules, this.calls.added.values(), out);
    });
    return out.content;
  }

  /** `variables` have been moved here, or to each branch if this is an `xsl:choose`. */
  private children(parent: Element, variables: readonly Element[] = []): void {
    const plain = isStylesheet(parent) || isXslt(parent, 'choose') || isXslt(parent, 'override');
    const nodes = plain ? parent.children : [...variables, ...parent.children];
    const { gone, moved }: Partial<Arrangement> = plain ? {} : arrange(nodes);
    let text = '';
    const flush = (): void => {
      const kept = isXslt(parent, 'text') || inherited(parent, 'space', XML_NAMESPACE) === 'preserve';
      if (text.includes('{') && isYes(inherited(parent, 'expand-text'))) {
        text = replaceInTemplate(text, this.replacer(parent, 'expression'));
      }
      if (!isWhiteSpace(text) || (kept && !isStylesheet(parent))) this.out.text(text);
      text = '';
    };
    for (const child of nodes) {
      if (child.kind === 'text') text += child.value;
      if (child.kind !== 'element') continue;
      if (text) flush();
      if (gone?.has(child)) continue;
      const { uri, local } = child.name;
      if (isStylesheet(parent) && (uri === XSLT ? TAKEN_OVER.has(local) : uri !== '')) continue;
      this.element(child, moved ? moved.get(child) : variables);
    }
    if (text) flush();
  }

  private element(element: Element, variables?: readonly Element[]): void {
    const { out, calls } = this;
    const { uri, local, qualified } = element.name;
    if (isScript(uri)) throw fault(element, NO_SCRIPT);
    const attributes = this.attributesOf(element);
    if (isXslt(element, 'result-document') || (uri === 'http://exslt.org/common' && local === 'document')) {
      return this.resultDocument(element, attributes);
    }
    const raw = uri === XSLT && isYes(attributes['disable-output-escaping']) && isFinal(element);
    const bracket = (name: string): void => out.xsl('processing-instruction', { name }, element);
    if (raw) bracket(RAW_START);
    out.start(
      qualified,
      uri === XSLT ? { ...attributes, ...this.changesTo(element, attributes) } : attributes,
      element,
    );
    this.children(element, variables);
    if (isXslt(element, 'message')) {
      out.xsl('processing-instruction', { name: PLACE }, element, String(calls.numberOf(element)));
    }
    out.end();
    if (raw) bracket(RAW_END);
    if (isXslt(element, 'key')) this.twin(element, attributes);
  }

  private twin(key: Element, attributes: Attributes): void {
    const number = this.calls.keys.indexOf(declaredName(key));
    if (number < 0) return;
    const use = `${this.calls.add(ENTER, 'key')}(${number}, ., (${attributes.use}), 0)`;
    this.out.xsl('key', { ...attributes, name: twinName(number), use }, key);
  }

  private changesTo(element: Element, attributes: Attributes): Attributes {
    switch (element.name.local) {
      case 'import':
      case 'include': {
        const target = this.modules.targets.get(element);
        if (!target) throw fault(element, `<${element.name.qualified}> must be at the top level`);
        const number = target instanceof SiteError ? this.calls.numberOf(element) : this.modules.roots.indexOf(target);
        return { href: target instanceof SiteError ? `unread${number}.xsl` : fileName(number) };
      }
      case 'text':
        return { 'disable-output-escaping': undefined };
      case 'value-of': {
        const { select, separator } = attributes;
        const first = select && separator === undefined && isVersion1(element);
        return { 'disable-output-escaping': undefined, select: first ? firstOf(select) : select };
      }
      case 'number':
        // Under 1.0, saxon-js keeps only the first number of a list, and cannot read one from a node.
        if (!isVersion1(element)) return {};
        return attributes.value ? { value: `number((${attributes.value})[1])` } : { version: '2.0' };
      case 'attribute':
        return isVersion1(element) ? { separator: attributes.separator ?? (attributes.select ? ' ' : '') } : {};
      case 'sort':
        return collationFor(element, inherited(element, 'default-collation'));
      case 'evaluate': {
        this.calls.addEvaluable();
        const name = this.calls.add(define([STRING], STRING, host('rewrite', '$a'))[0]!, 'rewrite');
        if (attributes['namespace-context']) throw fault(element, 'xsl:evaluate cannot have a namespace-context');
        return { xpath: `${name}((${attributes.xpath}), ${this.calls.numberOf(element)})` };
      }
      default:
        return {};
    }
  }

  /** saxon-js does not hand over the settings, so they go in a first element, and the `href` only has to be new. */
  private resultDocument(element: Element, given: Attributes): void {
    const { out, calls } = this;
    const at = calls.numberOf(element);
    const href = `{${calls.add(define([], STRING, host('nextDocument'))[0]!, 'next')}(${at})}`;
    const { 'use-when': when, 'xpath-default-namespace': namespace, 'exclude-result-prefixes': excluded } = given;
    const standard = { 'use-when': when, 'xpath-default-namespace': namespace, 'exclude-result-prefixes': excluded };
    out.xsl('result-document', { href, 'expand-text': given['expand-text'], ...standard }, element, () => {
      const settings = Object.entries(given).filter(([name]) => !(name in standard));
      out.start('settings', { ...Object.fromEntries(settings), [PLACE]: String(at) }, element);
      out.end();
      wrap(out, element, () => this.children(element));
    });
  }

  private attributesOf(element: Element): Attributes {
    const attributes: Record<string, string> = {};
    const instruction = element.name.uri === XSLT;
    for (const { name, value } of element.attributes) {
      const own = instruction && name.uri === '';
      if (own && name.local.startsWith('_'))
        throw fault(element, `the shadow attribute ${name.local} is not supported`);
      if (instruction && !own && name.qualified !== 'xml:space') continue;
      const condition = name.local === 'use-when' && (own || name.uri === XSLT);
      const fixed = condition || (own && isYes(attributeOf(element, 'static')));
      const pattern = own && PATTERNS.has(name.local);
      const replacer = this.replacer(element, fixed ? 'static' : pattern ? 'pattern' : 'expression');
      const expression = condition || pattern || (own && EXPRESSIONS.has(name.local));
      const text = own ? withOurCollations(value) : value;
      attributes[name.qualified] = expression
        ? replaceInExpression(text, replacer)
        : replaceInTemplate(text, replacer, isVersion1(element) ? firstOf : undefined);
    }
    return attributes;
  }

  private replacer(element: Element, use: Use): Replacer {
    return {
      call: (call) => this.calls.replace(call, element, use),
      descendants: use === 'expression' ? (name) => this.calls.descendants(name, element) : undefined,
      pattern: use === 'pattern',
    };
  }
}
