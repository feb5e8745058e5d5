import { located, SiteError } from '../../diagnostic/site-error.js';
import { didYouMean } from '../../diagnostic/suggest.js';
import { NotAtHand } from '../../source/sources.js';
import { derivedFrom, locationOf, type Child, type Document, type Element } from '../../xml/tree.js';
import { xmlText } from '../formats/xml-text.js';
import { attributeValue, partsOf } from './expressions.js';
import { step, type Render } from './frame.js';
import { callMacro, INSTRUCTIONS, JX, output, type Compiler } from './instructions.js';

const PLACES = new Map([
  ['when', 'jx:choose'],
  ['otherwise', 'jx:choose'],
  ['parameter', 'jx:macro or jx:call, before all else'],
]);

const compiler: Compiler = { content, template: compileTemplate };

/** Compiles a template once for as long as its tree is in use. */
export function compileTemplate(document: Document): Render {
  return derivedFrom(document, compileDocument);
}

function compileDocument({ children }: Document): Render {
  return inTurn(children.flatMap(compileChild));
}

function inTurn(renders: readonly Render[]): Render {
  return (frame, out) => {
    for (const render of renders) render(frame, out);
  };
}

function isAttribute(child: Child | undefined): boolean {
  return child?.name.uri === JX && child.name.local === 'attribute';
}

/** Whether an element may add an attribute to its parent, which it cannot do after any text. */
function addsAttribute(child: Child): boolean {
  return (
    isAttribute(child) || (child.kind === 'element' && child.name.uri === JX && child.children.some(addsAttribute))
  );
}

function content(element: Element, children = element.children): Render {
  const last = children.findLastIndex(addsAttribute);
  const end = last >= 0 && element.name.uri === JX ? children.length : last;
  const kept = children.filter((child, index) => index >= end || child.kind !== 'text' || child.value.trim() !== '');
  return inTurn(kept.flatMap(compileChild));
}

function compileChild(child: Child): Render[] {
  if (child.kind === 'element') return [compileElement(child)];
  if (child.kind === 'comment') return [];
  if (child.kind === 'instruction' || child.parent.kind === 'document') return [(_, out) => out.copy(child)];
  return partsOf(child.value, child.parent).map((part) =>
    typeof part === 'string' ? (_, out) => out.text(part) : (frame, out) => output(part.value(frame), out),
  );
}

function compileElement(element: Element): Render {
  const placed = (error: unknown): unknown =>
    error instanceof NotAtHand ? error : located(error, locationOf(element));
  try {
    const render = element.name.uri === JX ? compileInstruction(element) : compileLiteral(element);
    return (frame, out) => {
      try {
        step(frame);
        render(frame, out);
      } catch (error) {
        throw placed(error);
      }
    };
  } catch (error) {
    throw placed(error);
  }
}

function compileInstruction(element: Element): Render {
  const { local, qualified } = element.name;
  const instruction = INSTRUCTIONS.get(local);
  if (instruction) return instruction(element, compiler);
  if (PLACES.has(local)) throw new SiteError(`${qualified} must stand directly in ${PLACES.get(local)}`);
  throw new SiteError(`there is no instruction ${qualified}${didYouMean(local, INSTRUCTIONS.keys())}`);
}

/** An element that is copied, unless a macro has its name by the time that it is reached. */
function compileLiteral(element: Element): Render {
  const { name, namespaces } = element;
  const key = `{${name.uri}}${name.local}`;
  const attributes = element.attributes.map((one) => [one.name, attributeValue(one.value, element)] as const);
  const body = content(element);
  return (frame, out) => {
    const macro = frame.rendering.macros.get(key);
    if (macro) {
      const given = new Map(attributes.map(([{ local }, value]) => [local, value.value(frame) ?? '']));
      try {
        return callMacro(macro, given, body, frame, out);
      } catch (error) {
        // The line of a built-in macro means nothing to a site's author, unlike that of its call.
        if (!(error instanceof SiteError) || !error.problem.location?.uri.startsWith('resource:')) throw error;
        throw new SiteError(error.message.replace(/^in \$\{.*?\}: /, ''), { location: locationOf(element) });
      }
    }
    out.startElement(name, namespaces);
    for (const [attribute, value] of attributes) out.attribute(attribute, xmlText(value.text(frame)));
    body(frame, out);
    out.endElement();
  };
}
