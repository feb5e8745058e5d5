/** The instructions that make nodes. */
import { nameOf } from '../../../xml/name.js';
import { Expr, Instructions } from '../library.js';
import { baseUriOf } from '../model.js';
import { DOCUMENT, ELEMENT, SaxonNode } from '../node.js';
import { childrenOf, operand } from '../sef.js';
import type { Push, Sef } from '../types.js';
import { flow } from './flow.js';
import { selectOf } from './select.js';
import { textOf, type Text } from './text.js';
import { placed } from './variables.js';

const RAW = { DISABLE_ESCAPING: true };

function contentOf(instruction: Sef): Text {
  const [content] = childrenOf(instruction);
  return content ? placed(content, textOf(content)) : () => '';
}

function literalElement(instruction: Sef): Push | undefined {
  const { name = '', nsuri, namespaces = '', baseUri } = instruction;
  if (nsuri === undefined) return undefined;
  const declared = new Map<string, string>();
  for (const binding of namespaces.split(' ').filter(Boolean)) {
    const [, written = '', given] = /^([^=]*)=?(.*)$/.exec(binding) ?? [];
    const prefix = written === '#' ? '' : written;
    const uri = given || Expr.inScopeNamespaces(instruction)[prefix];
    if (uri && prefix !== 'xml') declared.set(prefix, uri);
  }
  const label = nameOf(name, nsuri);
  const content = flow.sequence(instruction);
  return (context, out) => {
    if (baseUri) out.cb = baseUri;
    out.start(label, declared);
    content(context, out);
    out.endElement();
  };
}

function attribute(instruction: Sef): Push | undefined {
  const { name = '', nsuri = '' } = instruction;
  if (nsuri === '' && name.includes(':')) return undefined;
  const [label, value] = [nameOf(name, nsuri), contentOf(instruction)];
  return (context, out) => out.putAttribute(label, value(context), instruction);
}

function valueOf(instruction: Sef): Push {
  const value = contentOf(instruction);
  const properties = instruction.flags?.includes('d') ? RAW : undefined;
  return (context, out) => out.text(value(context), properties);
}

function copy(instruction: Sef): Push {
  const content = flow.sequence(instruction);
  const withNamespaces = instruction.flags?.includes('c') ?? false;
  const stock = Instructions.elaborateForPush({ ...instruction });
  return (context, out) => {
    const node = context.focus?.current;
    if (!(node instanceof SaxonNode) || node.nodeType === DOCUMENT) return stock(context, out);
    if (node.nodeType !== ELEMENT) return out.copy(node, false);
    if (out.atTop) out.cb = baseUriOf(node);
    out.start(node.label, withNamespaces ? node.namespaces : undefined);
    content(context, out);
    out.endElement();
  };
}

function copyOf(instruction: Sef): Push {
  const select = placed(operand(instruction, 0), selectOf(operand(instruction, 0)));
  const withNamespaces = instruction.flags?.includes('c') ?? false;
  return (context, out) => {
    for (const item of select(context)) {
      if (!(item instanceof SaxonNode)) out.append(item);
      else {
        if (out.atTop) out.cb = baseUriOf(item);
        out.copy(item, withNamespaces);
      }
    }
  };
}

export const construct = { elem: literalElement, att: attribute, valueOf, copy, copyOf };
