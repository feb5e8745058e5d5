import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { nameOf, XML_NAMESPACE, type Name } from '../xml/name.js';
import type { Namespaces, Node } from '../xml/tree.js';
import { tokenize, type Token } from './lexer.js';
import { ANY_DEPTH, AXES, CONTEXT_NODE } from './syntax.js';
import type { Axis, Expression, FunctionDefinition, NodeTest, Step, Variable } from './syntax.js';

/** What the names in an expression mean. `variable` and `function` throw for a name that they do not know. */
export interface StaticContext {
  readonly namespaces: Namespaces;
  /** The namespace of element names without a prefix. */
  readonly elementNamespace?: string;
  variable(name: Name): Variable;
  function(name: Name, arity: number): FunctionDefinition;
}

/** An expression that the grammar of XPath 1.0 does not allow. */
export class XPathSyntaxError extends SiteError {}

/** Operators, brackets and steps inside one another. It keeps every later pass within the stack. */
const MAX_DEPTH = 400;

const OPERATORS = new Map<string, readonly [precedence: number, kind: 'logic' | 'comparison' | 'arithmetic']>([
  ['or', [1, 'logic']],
  ['and', [2, 'logic']],
  ['=', [3, 'comparison']],
  ['!=', [3, 'comparison']],
  ['<', [4, 'comparison']],
  ['<=', [4, 'comparison']],
  ['>', [4, 'comparison']],
  ['>=', [4, 'comparison']],
  ['+', [5, 'arithmetic']],
  ['-', [5, 'arithmetic']],
  ['*', [6, 'arithmetic']],
  ['div', [6, 'arithmetic']],
  ['mod', [6, 'arithmetic']],
]);

const KIND_TESTS = new Map<string, Node['kind'] | undefined>([
  ['node', undefined],
  ['text', 'text'],
  ['comment', 'comment'],
  ['processing-instruction', 'instruction'],
]);

export function parseXPath(source: string, context: StaticContext): Expression {
  return new Parser(source, context).whole();
}

class Parser {
  private readonly tokens: readonly Token[];
  private readonly end: Token;
  private index = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly context: StaticContext,
  ) {
    this.tokens = tokenize(source);
    this.end = { kind: 'end', text: '', offset: source.length };
  }

  whole(): Expression {
    const expression = this.binary(1);
    if (this.peek() !== this.end) this.expected('an operator');
    return expression;
  }

  private binary(least: number): Expression {
    const { depth } = this;
    let left = this.unary();
    for (;;) {
      const { kind, text } = this.peek();
      const operator = kind === 'name' || kind === 'symbol' ? OPERATORS.get(text) : undefined;
      if (!operator || operator[0] < least) break;
      this.index++;
      left = { kind: operator[1], operator: text, left, right: this.binary(operator[0] + 1) } as Expression;
      this.deepen();
    }
    this.depth = depth;
    return left;
  }

  private unary(): Expression {
    this.deepen();
    if (this.take('-')) return { kind: 'negation', operand: this.unary() };
    const { depth } = this;
    const first = this.path();
    if (!this.sees('|')) return first;
    const operands = [first];
    while (this.take('|')) {
      this.depth = depth;
      operands.push(this.path());
    }
    return { kind: 'union', operands };
  }

  private path(): Expression {
    if (this.take('/')) return { kind: 'path', start: 'root', steps: this.seesStep() ? this.steps([this.step()]) : [] };
    if (this.sees('//')) return { kind: 'path', start: 'root', steps: this.steps([]) };
    const base = this.primary();
    if (!base) {
      if (!this.seesStep()) this.expected('an expression');
      return { kind: 'path', start: 'context', steps: this.steps([this.step()]) };
    }
    const predicates = this.predicates();
    const start: Expression = predicates.length > 0 ? { kind: 'filter', base, predicates } : base;
    const steps = this.steps([]);
    return steps.length > 0 ? { kind: 'path', start, steps } : start;
  }

  private primary(): Expression | undefined {
    const { kind, text } = this.peek();
    if (kind === 'string' || kind === 'number') {
      this.index++;
      return { kind: 'literal', value: kind === 'number' ? Number(text) : text };
    }
    if (kind === 'variable') return { kind: 'variable', variable: this.context.variable(this.name()) };
    if (kind === 'name' && this.sees('(', 1) && !KIND_TESTS.has(text)) return this.call();
    if (!this.take('(')) return undefined;
    const inner = this.binary(1);
    this.expect(')');
    return inner;
  }

  private call(): Expression {
    const token = this.peek();
    const name = this.name();
    const args: Expression[] = [];
    this.expect('(');
    if (!this.sees(')')) {
      do args.push(this.binary(1));
      while (this.take(','));
    }
    this.expect(')');
    const definition = this.context.function(name, args.length);
    const { least, most, contextual } = definition;
    if (args.length < least || args.length > most) {
      const count = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
      this.fail(`${token.text}() takes ${count} argument${count === 1 ? '' : 's'}, not ${args.length}`, token);
    }
    if (contextual && args.length === 0) args.push(CONTEXT_NODE);
    return { kind: 'call', name: token.text, definition, args };
  }

  private steps(steps: Step[]): Step[] {
    for (;;) {
      if (this.take('//')) steps.push(ANY_DEPTH);
      else if (!this.take('/')) return steps;
      this.deepen();
      steps.push(this.step());
    }
  }

  private seesStep(): boolean {
    return this.peek().kind === 'name' || this.sees('*') || this.sees('@') || this.sees('.') || this.sees('..');
  }

  private step(): Step {
    if (this.take('.')) return { axis: 'self', test: {}, predicates: this.predicates() };
    if (this.take('..')) return { axis: 'parent', test: {}, predicates: this.predicates() };
    const axis = this.axis();
    return { axis, test: this.nodeTest(axis), predicates: this.predicates() };
  }

  private axis(): Axis {
    if (this.take('@')) return 'attribute';
    const { kind, text } = this.peek();
    if (kind !== 'name' || !this.sees('::', 1)) return 'child';
    const axis = AXES.find((known) => known === text);
    if (!axis) this.fail(`there is no axis named "${text}"`, this.peek(), didYouMean(text, AXES));
    this.index += 2;
    return axis;
  }

  private nodeTest(axis: Axis): NodeTest {
    const kind = axis === 'attribute' || axis === 'namespace' ? axis : 'element';
    if (this.take('*')) return { kind };
    const token = this.peek();
    if (token.kind !== 'name') this.expected('a name');
    if (this.sees('(', 1)) return this.kindTest();
    if (!token.text.endsWith(':*')) {
      return { kind, name: this.name(kind === 'element' ? this.context.elementNamespace : '') };
    }
    this.index++;
    return { kind, uri: this.namespace(token.text.slice(0, -2), token) };
  }

  private kindTest(): NodeTest {
    const { text } = this.peek();
    if (!KIND_TESTS.has(text)) this.fail(`${text}() cannot be a step of a path`);
    const kind = KIND_TESTS.get(text);
    this.index += 2;
    const target = kind === 'instruction' && this.peek().kind === 'string' ? this.peek().text : undefined;
    if (target !== undefined) this.index++;
    this.expect(')');
    return { kind, name: target === undefined ? undefined : nameOf(target) };
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.take('[')) {
      this.deepen();
      predicates.push(this.binary(1));
      this.expect(']');
    }
    return predicates;
  }

  private name(unprefixed = ''): Name {
    const token = this.peek();
    const colon = token.text.indexOf(':');
    this.index++;
    return nameOf(token.text, colon < 0 ? unprefixed : this.namespace(token.text.slice(0, colon), token));
  }

  private namespace(prefix: string, token: Token): string {
    const { namespaces } = this.context;
    const uri = prefix === 'xml' ? XML_NAMESPACE : namespaces.get(prefix);
    return uri ?? this.fail(`the prefix "${prefix}" is not declared`, token, didYouMean(prefix, namespaces.keys()));
  }

  private peek(ahead = 0): Token {
    return this.tokens[this.index + ahead] ?? this.end;
  }

  private sees(symbol: string, ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'symbol' && text === symbol;
  }

  private take(symbol: string): boolean {
    if (!this.sees(symbol)) return false;
    this.index++;
    return true;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) this.expected(`"${symbol}"`);
  }

  private deepen(): void {
    if (++this.depth > MAX_DEPTH) this.fail(`the expression has more than ${MAX_DEPTH} levels`);
  }

  private expected(what: string): never {
    if (this.sees('"') || this.sees("'")) this.fail('a string is never closed');
    this.fail(this.peek() === this.end ? `expected ${what}` : `expected ${what} but found "${this.peek().text}"`);
  }

  private fail(cause: string, token = this.peek(), suggestion = ''): never {
    const place = token === this.end ? 'the end' : `character ${token.offset + 1}`;
    const shown = this.source.length > 200 ? `${this.source.slice(0, 200)}…` : this.source;
    throw new XPathSyntaxError(`${cause} at ${place} of the XPath "${shown}"${suggestion}`);
  }
}
