import { typeOf } from '../../../xpath/analysis.js';
import { CORE_FUNCTIONS } from '../../../xpath/functions.js';
import { isWhiteSpace } from '../../../xpath/strings.js';
import type { Expression } from '../../../xpath/syntax.js';
import { NO_NAME, type Name } from '../../../xml/name.js';
import { attributeOf, childElements, textOf, type Element } from '../../../xml/tree.js';
import { asksForMissing } from '../functions/available.js';
import { writesOnlyText } from '../program.js';
import type { Argument, Binding, Body, Branch, ComputedName, Instruction, Sort } from '../program.js';
import { computedName } from '../runtime/output.js';
import { declare, enter, ignoresUnknown, type Context } from './context.js';
import { expressionAt, literal, optionalTemplate, patternAt, templateAt, textAt } from './expressions.js';
import { EXSLT_FUNCTIONS, extensionElement, extraDocument } from './extensions.js';
import { beyond, fault, INSTRUCTIONS, isLaterElement, isXslt, misplaced, nameAt, required } from './grammar.js';
import { attributeSetsOf, literalElement, routineNamed } from './literal.js';
import { checkVersion2 } from './version2.js';

/** Reads the content of an element as instructions. `context` is the one inside it. */
export function readBody(parent: Element, outer: Context): Instruction[] {
  const body: Instruction[] = [];
  let context = outer;
  let text = '';
  const endText = (): void => {
    if (context.preserveSpace ? text !== '' : !isWhiteSpace(text)) {
      body.push({ kind: 'text', at: parent, value: literal(text) });
    }
    text = '';
  };
  for (const at of parent.children) {
    if (at.kind === 'text') text += at.value;
    if (at.kind !== 'element') continue;
    const isParam = isXslt(at, 'param') && takesParams(parent);
    if (isParam || (isXslt(at, 'sort') && isXslt(parent, 'for-each'))) text = text.trim() && text;
    endText();
    if (isParam || isXslt(at, 'variable')) {
      const name = nameAt(at, required(at, 'name'));
      const value = readBinding(at, enter(at, context));
      const { locals } = (context = declare(context, name, isParam ? 'any' : value.type));
      body.push({ kind: isParam ? 'param' : 'variable', at, name, local: locals.local, value });
    } else if (!isXslt(at, 'sort') || !isXslt(parent, 'for-each')) {
      for (const instruction of readInstruction(at, context)) body.push(instruction);
    }
  }
  endText();
  return body;
}

function takesParams(parent: Element): boolean {
  return isXslt(parent, 'template') || (parent.name.uri === EXSLT_FUNCTIONS && parent.name.local === 'function');
}

export function readBinding(at: Element, context: Context): Binding {
  const source = attributeOf(at, 'select');
  const body = source === undefined ? readBody(at, context) : [];
  const [only] = body.length === 1 && !context.version2 && context.symbols.options.processor !== 'saxon' ? body : [];
  // Xalan makes a lone xsl:value-of a string, which unlike a fragment is false when empty. Sites rely on that.
  if (only?.kind === 'text' && !only.raw && isXslt(only.at, 'value-of')) {
    const definition = CORE_FUNCTIONS.get('string')!;
    return { type: 'string', select: { kind: 'call', name: 'string', definition, args: [only.value] } };
  }
  if (body.length > 0) return { type: writesOnlyText(body) ? 'text' : 'fragment', body };
  const select = source === undefined ? literal('') : expressionAt(source, at, context);
  return { type: typeOf(select), select };
}

export function readInstruction(at: Element, outer: Context): Body {
  const known = isXslt(at) && INSTRUCTIONS.has(at.name.local);
  if (isXslt(at) && !known) return unknownInstruction(at, outer);
  const context = enter(at, outer);
  if (isXslt(at, 'fallback')) return [];
  if (known) {
    const instruction = xsltInstruction(at, context);
    if (context.version2) checkVersion2(instruction);
    return [instruction];
  }
  if (!context.extensions.includes(at.name.uri)) return [literalElement(at, context, readBody(at, context))];
  const message = `the extension element <${at.name.qualified}> (${at.name.uri}) is not available`;
  const hint = 'give it an <xsl:fallback>, or test for it with element-available()';
  return extensionElement(at.name)?.(at, context) ?? fallback(at, context) ?? [{ kind: 'fail', at, message, hint }];
}

function unknownInstruction(at: Element, context: Context): Body {
  if (at.name.local === 'document' && attributeOf(at, 'href') !== undefined) return extraDocument(at, context);
  const instead = context.version2 ? undefined : fallback(at, context);
  if (instead) return instead;
  if (isLaterElement(at) && (context.version2 || !context.guarded)) throw beyond(at, `<${at.name.qualified}>`);
  if (!context.forwards && !context.guarded) throw fault(at, misplaced(at));
  return fallback(at, context) ?? [{ kind: 'fail', at, message: misplaced(at) }];
}

function fallback(at: Element, context: Context): Body | undefined {
  const elements = childElements(at).filter((child) => isXslt(child, 'fallback'));
  if (elements.length === 0) return undefined;
  return elements.map((child) => ({ kind: 'choose', at, branches: [{ at, body: readBody(child, context) }] }));
}

function xsltInstruction(at: Element, context: Context): Instruction {
  const select = (): Expression => expressionAt(required(at, 'select'), at, context);
  const body = (): Body => readBody(at, context);
  const raw = attributeOf(at, 'disable-output-escaping') === 'yes';
  switch (at.name.local) {
    case 'text':
      return { kind: 'text', at, value: literal(textOf(at)), raw };
    case 'value-of':
      if (attributeOf(at, 'select') === undefined && at.children.length > 0) {
        throw beyond(at, `<${at.name.qualified}> with content`);
      }
      return { kind: 'text', at, value: textAt(required(at, 'select'), at, context), raw };
    case 'element':
      return { kind: 'element', at, name: nodeName(at, context), body: [...attributeSetsOf(at, context), ...body()] };
    case 'attribute':
      return { kind: 'attribute', at, name: nodeName(at, context), body: body() };
    case 'comment':
      return { kind: 'comment', at, body: body() };
    case 'processing-instruction':
      return { kind: 'instruction', at, name: templateAt(required(at, 'name'), at, context), body: body() };
    case 'copy':
      return { kind: 'copy', at, body: [...attributeSetsOf(at, context), ...body()] };
    case 'copy-of':
      return { kind: 'copy-of', at, select: select() };
    case 'number':
      return readNumber(at, context);
    case 'apply-templates':
      return readApplyTemplates(at, context);
    case 'apply-imports':
      if (childElements(at).length > 0 && !ignoresUnknown(context)) throw beyond(at, 'a parameter of apply-imports');
      return { kind: 'apply-imports', at };
    case 'call-template': {
      const routine = routineNamed(required(at, 'name'), at, context.symbols.templates, 'template');
      return { kind: 'call', at, routine, args: readArguments(at, context, ['with-param']) };
    }
    case 'for-each':
      return { kind: 'for-each', at, select: select(), sorts: readSorts(at, context), body: body() };
    case 'if':
      return { kind: 'choose', at, branches: [readBranch(at, guardedBy(at, context))] };
    case 'choose':
      return readChoose(at, context);
    default:
      if (attributeOf(at, 'terminate')?.includes('{')) throw beyond(at, 'a computed terminate attribute');
      return { kind: 'message', at, body: body(), terminate: attributeOf(at, 'terminate') === 'yes' };
  }
}

function nodeName(at: Element, context: Context): Name | ComputedName {
  const name = templateAt(required(at, 'name'), at, context);
  const written = attributeOf(at, 'namespace');
  const namespace = written === undefined ? undefined : templateAt(written, at, context);
  if (name.kind !== 'literal' || (namespace && namespace.kind !== 'literal')) return { name, namespace };
  return computedName(at, String(name.value), namespace && String(namespace.value)) ?? { name, namespace };
}

/** The child elements, which must all be of some kinds. */
function childrenAmong(at: Element, kinds: readonly string[]): Element[] {
  const children = childElements(at);
  const stray = children.find((child) => !isXslt(child) || !kinds.includes(child.name.local));
  if (stray) throw fault(stray, misplaced(stray));
  return children;
}

function readArguments(parent: Element, context: Context, kinds: readonly string[]): Argument[] {
  return childrenAmong(parent, kinds)
    .filter((at) => at.name.local === 'with-param')
    .map((at) => ({ name: nameAt(at, required(at, 'name')), value: readBinding(at, enter(at, context)) }));
}

function readApplyTemplates(at: Element, context: Context): Instruction {
  const mode = attributeOf(at, 'mode');
  return {
    kind: 'apply',
    at,
    select: expressionAt(attributeOf(at, 'select') ?? 'node()', at, context),
    sorts: readSorts(at, context),
    mode: context.symbols.mode(mode === undefined ? NO_NAME : nameAt(at, mode)),
    args: readArguments(at, context, ['with-param', 'sort']),
  };
}

function readSorts(parent: Element, outer: Context): Sort[] {
  return childElements(parent)
    .filter((at) => isXslt(at, 'sort'))
    .map((at) => {
      const context = enter(at, outer);
      if (childElements(at).length > 0) throw beyond(at, `<${at.name.qualified}> with content`);
      return {
        select: expressionAt(
          attributeOf(at, 'select') ?? '.',
          at,
          context,
          attributeOf(at, 'data-type') === 'text' ? 'text' : 'tested',
        ),
        dataType: optionalTemplate(at, 'data-type', context),
        order: optionalTemplate(at, 'order', context),
        caseOrder: optionalTemplate(at, 'case-order', context),
        lang: optionalTemplate(at, 'lang', context),
      };
    });
}

function guardedBy(at: Element, context: Context): Context {
  const guards = !context.guarded && asksForMissing(attributeOf(at, 'test') ?? '', at, context);
  return guards ? { ...context, guarded: true } : context;
}

function readBranch(at: Element, context: Context): Branch {
  const test = at.name.local === 'otherwise' ? undefined : expressionAt(required(at, 'test'), at, context, 'tested');
  return { at, test, body: readBody(at, context) };
}

function readChoose(at: Element, outer: Context): Instruction {
  let context = outer;
  const branches = childrenAmong(at, ['when', 'otherwise']).map((branch) => {
    context = guardedBy(branch, context);
    return readBranch(branch, enter(branch, context));
  });
  // Xalan takes the first branch that applies, wherever `xsl:otherwise` stands.
  return { kind: 'choose', at, branches: branches.slice(0, branches.findIndex(({ test }) => !test) + 1 || undefined) };
}

function readNumber(at: Element, context: Context): Instruction {
  const optional = <T>(
    attribute: string,
    read: (source: string, at: Element, context: Context) => T,
  ): T | undefined => {
    const source = attributeOf(at, attribute);
    return source === undefined ? undefined : read(source, at, context);
  };
  const level = attributeOf(at, 'level') ?? 'single';
  if (level !== 'single' && level !== 'multiple' && level !== 'any') {
    throw fault(at, `level must be "single", "multiple" or "any", not "${level}"`);
  }
  return {
    kind: 'number',
    at,
    level,
    value: optional('value', expressionAt),
    count: optional('count', patternAt),
    from: optional('from', patternAt),
    format: optionalTemplate(at, 'format', context, '1'),
    groupingSeparator: optionalTemplate(at, 'grouping-separator', context),
    groupingSize: optionalTemplate(at, 'grouping-size', context),
  };
}
