import { checkedText } from '../diagnostic/runaway.js';
import { XML_NAMESPACE } from '../xml/name.js';
import { attributeOf, textOf, type Node } from '../xml/tree.js';
import { inDocumentOrder } from './order.js';
import * as strings from './strings.js';
import type { FunctionDefinition, Wanted } from './syntax.js';
import type { Environment, Scope } from './unit.js';
import { numberOf, stringOf, type Value } from './values.js';

type Traits = Partial<Pick<FunctionDefinition, 'least' | 'most' | 'contextual' | 'reads' | 'impure'>>;

/** A function whose code `emit` writes. */
export function inline(
  params: readonly Wanted[],
  returns: FunctionDefinition['returns'],
  emit: FunctionDefinition['emit'],
  traits: Traits = {},
): FunctionDefinition {
  return { params, returns, emit, least: traits.contextual ? 0 : params.length, most: params.length, ...traits };
}

/** A function that `implementation` computes from its converted arguments. */
export function native(
  params: readonly Wanted[],
  returns: FunctionDefinition['returns'],
  implementation: (...args: never[]) => Value,
  traits?: Traits,
): FunctionDefinition {
  return inline(params, returns, (args, { unit }) => unit.call(implementation, ...args), traits);
}

/** A function whose implementation takes the environment and the context node before its arguments. */
export function withContext(
  params: readonly Wanted[],
  returns: FunctionDefinition['returns'],
  implementation: (...args: never[]) => Value,
  traits?: Traits,
): FunctionDefinition {
  const emit = (args: readonly string[], { unit, node }: Scope): string =>
    unit.call(implementation, 'run', unit.use(node), ...args);
  return inline(params, returns, emit, traits);
}

function id(run: Environment, context: Node, value: Value): readonly Node[] {
  const texts = Array.isArray(value) ? value.map(textOf) : [stringOf(value)];
  const { ids } = context.root.info;
  return inDocumentOrder(
    run,
    texts.flatMap(strings.words).flatMap((word) => ids.get(word) ?? []),
  );
}

function lang(_run: Environment, context: Node, wanted: string): boolean {
  for (let node: Node | undefined = context; node; node = node.parent) {
    const language = node.kind === 'element' ? attributeOf(node, 'lang', XML_NAMESPACE) : undefined;
    if (language !== undefined) return `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
  }
  return false;
}

function sum(nodes: readonly Node[]): number {
  return nodes.reduce((total, node) => total + numberOf(textOf(node)), 0);
}

const contextual = { contextual: true };
const converted = (args: readonly string[]): string => `${args[0]}`;

/** The core function library of XPath 1.0. */
export const CORE_FUNCTIONS: ReadonlyMap<string, FunctionDefinition> = new Map(
  Object.entries({
    last: inline([], 'number', (_, { unit, size }) => unit.use(size), { reads: 'size' }),
    position: inline([], 'number', (_, { unit, position }) => unit.use(position), { reads: 'position' }),
    count: inline(['nodes'], 'number', ([nodes]) => `${nodes}.length`),
    id: withContext(['any'], 'nodes', id),
    'local-name': inline(['node'], 'string', ([node]) => `(${node}?.name.local??'')`, contextual),
    'namespace-uri': inline(['node'], 'string', ([node]) => `(${node}?.name.uri??'')`, contextual),
    name: inline(['node'], 'string', ([node]) => `(${node}?.name.qualified??'')`, contextual),
    string: inline(['string'], 'string', converted, contextual),
    concat: inline(['string', 'string'], 'string', (args, { unit }) => unit.call(checkedText, args.join('+')), {
      most: Infinity,
    }),
    'starts-with': inline(['string', 'string'], 'boolean', ([text, start]) => `${text}.startsWith(${start})`),
    contains: inline(['string', 'string'], 'boolean', ([text, part]) => `${text}.includes(${part})`),
    'substring-before': native(['string', 'string'], 'string', strings.substringBefore),
    'substring-after': native(['string', 'string'], 'string', strings.substringAfter),
    substring: native(['string', 'number', 'number'], 'string', strings.substring, { least: 2 }),
    'string-length': native(['string'], 'number', strings.stringLength, contextual),
    'normalize-space': native(['string'], 'string', strings.normalizeSpace, contextual),
    translate: native(['string', 'string', 'string'], 'string', strings.translate),
    boolean: inline(['boolean'], 'boolean', converted),
    not: inline(['boolean'], 'boolean', ([value]) => `(!${value})`),
    true: inline([], 'boolean', () => 'true'),
    false: inline([], 'boolean', () => 'false'),
    lang: withContext(['string'], 'boolean', lang),
    number: inline(['number'], 'number', converted, contextual),
    sum: native(['nodes'], 'number', sum),
    floor: native(['number'], 'number', Math.floor),
    ceiling: native(['number'], 'number', Math.ceil),
    round: native(['number'], 'number', Math.round),
  }),
);
