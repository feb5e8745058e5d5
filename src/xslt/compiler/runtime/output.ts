import { commentText } from '../../../xml/write/markup.js';
import { isQualifiedName } from '../../../xpath/lexer.js';
import { Fragment, stringOf, type Value } from '../../../xpath/values.js';
import type { TreeBuilder } from '../../../xml/builder.js';
import { nameOf, type Name } from '../../../xml/name.js';
import { namespaceOf, RAW_END, RAW_START, type Element, type Node } from '../../../xml/tree.js';

// Where XSLT 1.0 lets a processor recover from a mistake in what is written, these recover as Xalan does.

/** The name that `xsl:element` or `xsl:attribute` gives, unless it is not a valid one. */
export function computedName(at: Element, written: string, namespace?: string): Name | undefined {
  const isAttribute = at.name.local === 'attribute';
  if (!isQualifiedName(written) || (isAttribute && written === 'xmlns')) return undefined;
  const colon = written.indexOf(':');
  const prefix = colon < 0 ? '' : written.slice(0, colon);
  const uri = namespace ?? (prefix === '' && isAttribute ? '' : namespaceOf(at, prefix));
  if (uri === undefined) return prefix === '' ? nameOf(written) : undefined;
  const reserved = prefix === 'xmlns' || (prefix === 'xml' && uri !== namespaceOf(at, prefix));
  return nameOf(uri === '' || reserved ? written.slice(colon + 1) : written, uri);
}

export function attribute(out: TreeBuilder, name: Name | undefined, value: string): void {
  if (name) out.attribute(name, value);
}

export function rawText(out: TreeBuilder, text: string): void {
  if (text === '') return;
  out.instruction(RAW_START, '');
  out.text(text);
  out.instruction(RAW_END, '');
}

export function comment(out: TreeBuilder, text: string): void {
  out.comment(commentText(text));
}

export function instruction(out: TreeBuilder, target: string, text: string): void {
  if (!isQualifiedName(target) || target.includes(':') || target.toLowerCase() === 'xml') return;
  out.instruction(target, text.replaceAll('?>', '? >'));
}

/** Begins `xsl:copy`, and tells whether the node can have content. */
export function startCopy(out: TreeBuilder, node: Node): boolean {
  switch (node.kind) {
    case 'element':
      out.startElement(node.name, node.namespaces);
      return true;
    case 'text':
      out.text(node.value);
      return false;
    case 'document':
      return true;
    default:
      out.copy(node);
      return false;
  }
}

export function copyOf(out: TreeBuilder, value: Value): void {
  if (typeof value !== 'object') out.text(stringOf(value));
  else if (!(value instanceof Fragment)) for (let i = 0; i < value.length; i++) out.copy(value[i]!);
  else if (typeof value.content === 'string') out.text(value.content);
  else out.copy(value.content);
}
