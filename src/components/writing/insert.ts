import { childrenOf, editableCopy, EditableNode } from '../../jxpath/editable.js';
import { compileJXPath, type JXPath } from '../../jxpath/index.js';
import { SiteError } from '../../diagnostic/site-error.js';
import { textOf, type Element } from '../../xml/tree.js';

/** The children of a `source:write` or `source:insert` that say where its content goes. */
export interface Placement {
  readonly fragment: Element;
  readonly path?: Element;
  readonly replace?: Element;
  readonly reinsert?: Element;
  readonly overwrite: boolean;
}

/** Cocoon reads `a/b='c'` as the `a` for which that holds. */
function pathIn(element: Element): JXPath {
  const text = textOf(element).trim();
  const source = text.replace(/^([^[\]=/]+)\/([^[\]=]+=\s*(?:'[^']*'|"[^"]*"))$/, '$1[$2]');
  return compileJXPath(source || '.', { namespaces: element.namespaces });
}

function editable(value: unknown): EditableNode | undefined {
  return value instanceof EditableNode ? value : undefined;
}

/** A copy that does not declare the namespace of the instructions around it. */
function detached(node: EditableNode, instructions: string): EditableNode {
  node.namespaces = new Map([...node.namespaces].filter(([, uri]) => uri !== instructions));
  for (const child of node.children) detached(child, instructions);
  return node;
}

/** Puts a fragment into a document. Gives the reason where it is not to be done. */
export function insert(
  document: EditableNode,
  { fragment, path, replace, reinsert, overwrite }: Placement,
): string | undefined {
  const parent = path ? editable(pathIn(path).create(document).node) : document;
  if (parent?.kind !== 'element' && parent?.kind !== 'document')
    throw new SiteError('source:path must select an element');
  let replaced = replace && editable(pathIn(replace).node(parent));
  while (replaced && replaced.parent !== parent) replaced = replaced.parent;
  if (replaced && !overwrite) return 'replace failed, no overwrite allowed';
  for (const child of childrenOf(fragment)) parent.insert(detached(editableCopy(child), fragment.name.uri), replaced);
  replaced?.remove();
  if (replaced && reinsert) {
    const target = editable(pathIn(reinsert).node(parent));
    if (!target) return `replace failed, could not find the reinsert path ${textOf(reinsert).trim()}`;
    for (const child of [...replaced.children]) target.insert(child);
  }
  return undefined;
}
