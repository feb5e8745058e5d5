/** The instructions that choose, repeat and call. */
import { Expr, Instructions, XError } from '../library.js';
import { SaxonNode, TEXT } from '../node.js';
import type { Outputter } from '../outputter.js';
import { childrenOf, operand, optionalOperand } from '../sef.js';
import type { Context, Mode, Push, Sef } from '../types.js';
import { Cursor, focusedOn } from './context.js';
import { actionOf } from './rules.js';
import { selectOf } from './select.js';
import { testOf } from './test.js';
import { passOf, placed, valueOf, withLine } from './variables.js';

/** Tail calls in a row. They take no stack, so only a count can end a loop that has no end. */
const MOST_TAIL_CALLS = 1_000_000;

const pushOf = Instructions.elaborateForPush;

function sequence(instruction: Sef): Push {
  const parts = childrenOf(instruction).map(pushOf);
  return (context, out) => {
    for (const part of parts) part(context, out);
  };
}

function choose(instruction: Sef): Push {
  const branches = childrenOf(instruction).flatMap((part, i) =>
    i % 2 === 0 ? { test: placed(part, testOf(part)), action: pushOf(operand(instruction, i + 1)) } : [],
  );
  return (context, out) => {
    for (const { test, action } of branches) if (test(context)) return action(context, out);
  };
}

function variable(instruction: Sef): Push {
  const [value, action] = [valueOf(operand(instruction, 0)), pushOf(operand(instruction, 1))];
  const slot = Number(instruction.slot);
  return (context, out) => {
    context.localVars[slot] = value(context);
    action(context, out);
  };
}

function forEach(instruction: Sef): Push | undefined {
  if (optionalOperand(instruction, 'separator')) return undefined;
  const select = placed(operand(instruction, 0), selectOf(operand(instruction, 0)));
  const action = pushOf(operand(instruction, 1));
  return (context, out) => {
    const items = select(context);
    const cursor = new Cursor(items.length);
    const inner = focusedOn(context, cursor);
    inner.currentTemplate = null;
    for (const item of items) {
      cursor.moveTo(item);
      action(inner, out);
    }
  };
}

function applyTemplates(instruction: Sef): Push | undefined {
  if (optionalOperand(instruction, 'separator')) return undefined;
  const select = placed(operand(instruction, 0), selectOf(operand(instruction, 0)));
  const pass = passOf(instruction);
  const inCurrentMode = instruction.flags?.includes('c');
  return (caller, out) => {
    const component = inCurrentMode ? currentModeOf(caller) : Expr.Eg(instruction, caller, 'mode');
    const mode = component.mode as Mode;
    const items = select(caller);
    if (items.length === 0) return;
    const context = caller.newContext(true);
    const cursor = (context.focus = new Cursor(items.length));
    context.currentComponent = context.currentMode = component;
    pass(caller, context);
    for (const item of items) {
      cursor.moveTo(item);
      const node = mode.rules && item instanceof SaxonNode ? item : undefined;
      const found = node && mode.rules?.find(node, context);
      if (found) {
        context.currentTemplate = found.rule;
        try {
          actionOf(found)(context, out);
        } catch (error) {
          throw withLine(error, found.rule.Id);
        }
      } else if (node?.nodeType === TEXT && mode.wi === 'TC') out.append(node);
      else mode.We(item, context, out);
    }
  };
}

/** In a function or a global variable, the current mode is the unnamed one. */
function currentModeOf({ currentMode, fixed }: Context): Context['currentMode'] {
  if (currentMode.mode) return currentMode;
  return Object.values(fixed.xa).find(({ actor }) => actor?.N === 'mode' && !actor.name) ?? currentMode;
}

/** Whether nothing is left for a named template to do after this instruction. */
function isLast(instruction: Sef): boolean {
  const parent = instruction.parentNode;
  if (!parent) return false;
  if (parent.N === 'template') return true;
  const index = childrenOf(parent).indexOf(instruction);
  const ends =
    parent.N === 'choose'
      ? index % 2 === 1
      : ['sequence', 'let'].includes(parent.N) && parent.C?.at(-1) === instruction;
  return ends && isLast(parent);
}

function runTemplate(first: Context, out: Outputter): void {
  let calls = 0;
  for (let context: Context | null | undefined = first; context; context = context.tailCall) {
    const template = context.currentComponent.actor;
    if (++calls > MOST_TAIL_CALLS) {
      throw new XError(
        `the template "${template.name?.replace('Q{}', '')}" calls itself without end`,
        'SXLM0001',
        template,
      );
    }
    context.tailCall = null;
    Expr.og(template, context);
    try {
      if (template.C) for (const part of template.C) pushOf(part)(context, out);
    } catch (error) {
      throw withLine(error, template);
    }
  }
}

/** A call that ends a named template is left for that template's caller to make, as in Java Saxon. */
function callTemplate(instruction: Sef): Push {
  const pass = passOf(instruction);
  const last = isLast(instruction);
  return (caller, out) => {
    const context = caller.newContext(true);
    context.currentComponent = Expr.Eg(instruction, caller, 'template');
    pass(caller, context);
    if (last && caller.tailCall === null) caller.tailCall = context;
    else runTemplate(context, out);
  };
}

export const flow = { sequence, choose, let: variable, forEach, applyT: applyTemplates, callT: callTemplate };
