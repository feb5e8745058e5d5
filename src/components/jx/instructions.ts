import { SiteError } from '../../diagnostic/site-error.js';
import { didYouMean } from '../../diagnostic/suggest.js';
import { childrenOf, copyInto, isXmlNode, treeOf } from '../../jxpath/editable.js';
import { Pointer } from '../../jxpath/index.js';
import { itemsOf, propertyNames, propertyOf, textOfValue } from '../../jxpath/properties.js';
import { buildTree, type TreeBuilder } from '../../xml/builder.js';
import { parseXml } from '../../xml/parse.js';
import { serializeToString } from '../../xml/serialize.js';
import { attributeOf, childElements, resolveName, rootElement, textOf } from '../../xml/tree.js';
import type { Child, Document, Element } from '../../xml/tree.js';
import { commentText } from '../../xml/write/markup.js';
import { isQualifiedName } from '../../xpath/lexer.js';
import { xmlText } from '../formats/xml-text.js';
import { attributeValue, type Expression } from './expressions.js';
import { formattedDate, formattedNumber, type Option } from './formats.js';
import { CallBody, innerFrame, step, type Frame, type Macro, type Render } from './frame.js';
import { isNothing } from './jexl.js';

export const JX = 'http://apache.org/cocoon/templates/jx/1.0';

/** How an instruction compiles what it holds or imports. */
export interface Compiler {
  content(element: Element, children?: readonly Child[]): Render;
  template(document: Document): Render;
}

type Instruction = (element: Element, compiler: Compiler) => Render;

function optional(element: Element, name: string): Expression | undefined {
  const text = attributeOf(element, name);
  return text === undefined ? undefined : attributeValue(text, element);
}

function written(element: Element, name: string): string {
  const text = attributeOf(element, name);
  if (text === undefined) throw new SiteError(`${element.name.qualified} needs the attribute "${name}"`);
  return text;
}

function required(element: Element, name: string): Expression {
  return attributeValue(written(element, name), element);
}

/** Only `false` and nothing fail a test: an empty string and 0 pass. */
function testOf(element: Element): (frame: Frame) => boolean {
  const test = required(element, 'test');
  const isFalse = written(element, 'test') === 'false';
  return (frame) => !isFalse && (test.value(frame) ?? false) !== false;
}

function capture(render: Render, frame: Frame): Document {
  return buildTree('', (out) => render(frame, out));
}

/** Writes XML nodes as nodes, and all else as text. */
export function output(value: unknown, out: TreeBuilder): void {
  const items = itemsOf(value) ?? [value];
  if (!items.every(isXmlNode)) return out.text(xmlText(textOfValue(value)));
  for (const node of items) {
    if (node.kind === 'attribute') out.text(node.value);
    else copyInto(out, node);
  }
}

export function callMacro(
  macro: Macro,
  given: Map<string, unknown>,
  body: Render,
  frame: Frame,
  out: TreeBuilder,
): void {
  const call = new CallBody(body, frame.call);
  const own = new Map<string, unknown>([['macro', { body: call, arguments: given }]]);
  for (const [name, fallback] of macro.parameters) own.set(name, given.get(name) ?? fallback);
  macro.body({ ...innerFrame(frame, own), call }, out);
}

/** The `jx:parameter`s that an element starts with, and what follows them and their white space. */
function withParameters(element: Element): [Element[], readonly Child[]] {
  const isParameter = (child: Child): child is Element => child.name.uri === JX && child.name.local === 'parameter';
  const isBlank = (child: Child): boolean => child.kind === 'comment' || (child.kind === 'text' && !child.value.trim());
  const first = element.children.findIndex((child) => !isParameter(child) && !isBlank(child));
  const count = first < 0 ? element.children.length : first;
  return [element.children.slice(0, count).filter(isParameter), element.children.slice(count)];
}

const forEach: Instruction = (element, compiler) => {
  const items = optional(element, 'items') ?? optional(element, 'select');
  const [name, statusName, ...bounds] = ['var', 'varStatus', 'begin', 'end', 'step'].map((one) =>
    optional(element, one),
  );
  if (!items && !(bounds[0] && bounds[1])) throw new SiteError('jx:forEach needs items, select, or begin and end');
  const body = compiler.content(element);
  return (outer, out) => {
    const [begin = 0, end = 2 ** 31 - 1, stride = 1] = bounds.map(
      (bound) => bound && Math.trunc(Number(bound.text(outer))),
    );
    if (!(stride >= 1) || !(begin >= 0) || Number.isNaN(end)) {
      throw new SiteError('begin, end and step must be whole numbers, with begin at least 0 and step at least 1');
    }
    const pointers = items?.items(outer);
    const final = Math.min(end, (pointers?.length ?? Infinity) - 1);
    const frame = innerFrame(outer);
    for (let index = begin, count = 1; index <= final; index += stride, count++) {
      step(frame);
      const pointer = pointers?.[index];
      const current = pointer ? pointer.node : index;
      const status = { current, index, count, first: count === 1, last: index === final, begin, end, step: stride };
      if (name) frame.own.set(name.text(outer), current);
      if (statusName) frame.own.set(statusName.text(outer), status);
      body(pointer ? { ...frame, context: () => pointer } : frame, out);
    }
  };
};

const choose: Instruction = (element, compiler) => {
  const branches = childElements(element, 'when', JX).map((when) => [testOf(when), compiler.content(when)] as const);
  const [otherwise] = childElements(element, 'otherwise', JX).map((branch) => compiler.content(branch));
  return (frame, out) => (branches.find(([test]) => test(frame))?.[1] ?? otherwise)?.(frame, out);
};

const outInstruction: Instruction = (element) => {
  const expression = required(element, 'value');
  return (frame, out) => {
    let value = expression.value(frame);
    if (attributeOf(element, 'xmlize') === 'true' && typeof value === 'string' && value !== '') {
      try {
        value = parseXml(value, { uri: '', limits: frame.rendering.sources.limits });
      } catch (error) {
        throw new SiteError(`the value is not well-formed XML: ${(error as Error).message}`);
      }
    }
    const root = attributeOf(element, 'strip-root') === 'true' && isXmlNode(value) && rootElement(treeOf(value));
    output(root ? childrenOf(root) : value, out);
  };
};

const importInstruction: Instruction = (element, compiler) => {
  const [uri, context] = [required(element, 'uri'), optional(element, 'context')];
  return (frame, out) => {
    const template = compiler.template(frame.rendering.sources.xml(uri.text(frame)));
    if (!context) return template({ ...frame, depth: innerFrame(frame).depth }, out);
    const value = context.value(frame);
    const own = new Map(propertyNames(value).map((name) => [name, propertyOf(value, name)]));
    template({ ...innerFrame(frame, own), context: () => Pointer.to(value) }, out);
  };
};

const call: Instruction = (element, compiler) => {
  const [name, namespace] = [required(element, 'macro'), optional(element, 'targetNamespace')];
  const [parameters, content] = withParameters(element);
  const values = parameters.map((one) => [written(one, 'name'), required(one, 'value')] as const);
  const body = compiler.content(element, content);
  return (frame, out) => {
    const { macros } = frame.rendering;
    const macro = macros.get(`{${namespace?.text(frame) ?? ''}}${name.text(frame)}`);
    const known = (): string[] => [...macros.keys()].map((key) => key.replace(/^.*\}/, ''));
    if (!macro) throw new SiteError(`no macro is named "${name.text(frame)}"${didYouMean(name.text(frame), known())}`);
    callMacro(macro, new Map(values.map(([key, value]) => [key, value.value(frame)])), body, frame, out);
  };
};

function formatting(format: (value: unknown, option: Option) => string): Instruction {
  return (element) => {
    const value = required(element, 'value');
    const options = new Map(element.attributes.map(({ name }) => [name.local, required(element, name.local)]));
    return (frame, out) => {
      const option: Option = (name) => options.get(name)?.text(frame) || undefined;
      const given = value.value(frame);
      const text = isNothing(given) || given === '' ? '' : format(given, option);
      const variable = option('var');
      if (variable === undefined) out.text(text);
      else frame.own.set(variable, text);
    };
  };
}

export const INSTRUCTIONS: ReadonlyMap<string, Instruction> = new Map(
  Object.entries<Instruction>({
    forEach,
    choose,
    call,
    out: outInstruction,
    import: importInstruction,
    formatNumber: formatting(formattedNumber),
    formatDate: formatting(formattedDate),
    template: (element, compiler) => compiler.content(element),
    if(element, compiler) {
      const [test, body] = [testOf(element), compiler.content(element)];
      return (frame, out) => void (test(frame) && body(frame, out));
    },
    set(element, compiler) {
      const [name, value, body] = [required(element, 'var'), optional(element, 'value'), compiler.content(element)];
      return (frame) =>
        void frame.own.set(name.text(frame), value ? value.value(frame) : capture(body, frame).children);
    },
    macro(element, compiler) {
      const key = `{${attributeOf(element, 'targetNamespace') ?? ''}}${written(element, 'name')}`;
      const [declared, content] = withParameters(element);
      const parameters = new Map(declared.map((one) => [written(one, 'name'), attributeOf(one, 'default')]));
      const macro = { parameters, body: compiler.content(element, content) };
      return (frame) => void frame.rendering.macros.set(key, macro);
    },
    evalBody: () => (frame, out) => {
      if (!frame.call) throw new SiteError('jx:evalBody stands outside any macro');
      CallBody.render(frame.call, frame, out);
    },
    eval(element) {
      const select = required(element, 'select');
      return (frame, out) => {
        const body = select.value(frame);
        if (!(body instanceof CallBody))
          throw new SiteError('jx:eval must select the body of a macro, as ${macro.body} does');
        CallBody.render(body, frame, out);
      };
    },
    attribute(element, compiler) {
      const [name, value, body] = [required(element, 'name'), optional(element, 'value'), compiler.content(element)];
      return (frame, out) => {
        const text = name.text(frame);
        const resolved = isQualifiedName(text) && text !== 'xmlns' ? resolveName(element, text) : undefined;
        if (!resolved) throw new SiteError(`"${text}" cannot be the name of an attribute`);
        out.attribute(resolved, xmlText(value ? value.text(frame) : textOf(capture(body, frame))));
      };
    },
    comment(element, compiler) {
      const body = compiler.content(element);
      return (frame, out) => {
        const text = serializeToString(capture(body, frame), { method: 'xml', 'omit-xml-declaration': 'yes' });
        out.comment(commentText(text));
      };
    },
  }),
);
