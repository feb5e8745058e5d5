/** Reading a compiled stylesheet. */
import type { Sef } from './types.js';

export function childrenOf(parent: Sef, kind?: string): Sef[] {
  return (parent.C ?? []).filter((child) => kind === undefined || child.N === kind);
}

/** An operand that the kind of expression always has: by position, or by role. */
export function operand(parent: Sef, which: number | string): Sef {
  const child = typeof which === 'number' ? parent.C?.[which] : optionalOperand(parent, which);
  if (!child) throw new Error(`saxon-js compiled a "${parent.N}" without its operand ${which}`);
  return child;
}

export function optionalOperand(parent: Sef, role: string): Sef | undefined {
  return parent.C?.find((child) => child.role === role);
}

/** Whether an expression, or any inside it, passes a test. */
export function contains(expression: Sef, test: (part: Sef) => boolean): boolean {
  return test(expression) || (expression.C?.some((child) => contains(child, test)) ?? false);
}

export function visit(expression: Sef, action: (part: Sef) => void): void {
  action(expression);
  if (expression.C) for (const child of expression.C) visit(child, action);
}

/** The namespace and local part of a name written `Q{uri}local`. */
export function splitName(name: string): [uri: string, local: string] {
  const end = name.lastIndexOf('}');
  return [name.slice(2, Math.max(2, end)), name.slice(end + 1)];
}
