import type { Expression } from '../../../xpath/syntax.js';
import type { Element } from '../../../xml/tree.js';
import { beyond } from './grammar.js';

export function asVersion2(_expression: Expression, at: Element): Expression {
  throw beyond(at, 'this stylesheet');
}

export function joined(expression: Expression): Expression {
  return expression;
}
