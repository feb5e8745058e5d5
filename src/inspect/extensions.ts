import type { Problem } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { Context } from '../pipeline/component.js';
import type { Name } from '../xml/name.js';
import { attributeOf, childElements, locationOf, resolveName, type Element } from '../xml/tree.js';
import { extensionsIn } from '../xslt/compiler/functions/library.js';
import { extensionElement } from '../xslt/compiler/read/extensions.js';
import { isXslt, XSLT } from '../xslt/compiler/read/grammar.js';
import { extensionsIn as saxonExtensionsIn } from '../xslt/saxon/extensions.js';
import { adviceFor } from './java-advice.js';

const PROCESSORS = /java|xalan|saxon|exslt/;
const STRINGS = /"[^"]*"|'[^']*'/g;
const CALL = /(?<![\w.$-])([A-Za-z_][\w.-]*:[A-Za-z_][\w.-]*)\s*\(/g;

/** The problem with an extension element that neither engine has, and that has no fallback. */
export function elementProblem(element: Element): Problem | undefined {
  const { name, parent } = element;
  if (name.uri === XSLT || parent.parent?.kind !== 'element' || extensionElement(name)) return undefined;
  if (!isExtensionPrefix(name.prefix, element)) return undefined;
  if (childElements(element).some((child) => isXslt(child, 'fallback'))) return undefined;
  return {
    message: `the extension element <${name.qualified}> has no equivalent`,
    location: locationOf(element),
    hint: /write|output|document/.test(name.local)
      ? 'use xsl:result-document or exsl:document'
      : 'give it an xsl:fallback, or remove it',
  };
}

function isExtensionPrefix(prefix: string, at: Element): boolean {
  const prefixes = attributeOf(at, 'extension-element-prefixes', at.name.uri === XSLT ? '' : XSLT) ?? '';
  if (prefix !== '' && prefixes.split(/\s+/).includes(prefix)) return true;
  return at.parent.kind === 'element' && isExtensionPrefix(prefix, at.parent);
}

/** A test for the functions that the site defines: in the elements of a stylesheet, which may not be whole, or in plugins. */
export function ownFunctions(
  elements: readonly Element[],
  isWhole: boolean,
  context: Context,
): (name: Name) => boolean {
  const declarations = elements.filter(({ name }) => name.local === 'function');
  const ids = new Set(declarations.map((element) => resolveName(element, attributeOf(element, 'name') ?? '')?.id));
  const plugins = context.functions();
  // A module that cannot be read may define any function in a namespace of the site's own.
  return ({ id, uri }) => ids.has(id) || plugins.has(uri) || (!isWhole && !PROCESSORS.test(uri));
}

/** The calls in an expression to extension functions that neither the site nor an engine has. */
export function callProblems(expression: string, element: Element, isOwn: (name: Name) => boolean): Problem[] {
  return [...expression.replace(STRINGS, "''").matchAll(CALL)].flatMap(([, written = '']) => {
    const name = resolveName(element, written);
    if (!name || name.uri.startsWith('http://www.w3.org/') || isOwn(name)) return [];
    const known = /saxon/.test(name.uri) ? saxonExtensionsIn(name.uri) : extensionsIn(name.uri);
    if (known.includes(name.local)) return [];
    const javaName = `${name.uri.replace(/^.*\/\/(?=java\.)/, '')} ${written}`;
    return {
      message: `the extension function ${written}() (${name.uri}) has no equivalent${didYouMean(name.local, known)}`,
      location: locationOf(element),
      hint: adviceFor(javaName, 'define it with func:function, xsl:function or a plugin'),
    };
  });
}
