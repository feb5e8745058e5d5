import { didYouMean } from '../diagnostic/suggest.js';
import type { Context } from '../pipeline/component.js';
import type { Door } from '../source/door.js';
import type { Name } from '../xml/name.js';
import { attributeOf, descendantElements, locationOf, originOf, resolveName } from '../xml/tree.js';
import type { Element } from '../xml/tree.js';
import { extensionsIn } from '../xslt/compiler/functions/library.js';
import { extensionElement } from '../xslt/compiler/read/extensions.js';
import { XSLT } from '../xslt/compiler/read/grammar.js';
import type { Findings } from './findings.js';
import { adviceFor } from './java-advice.js';
import { isRemote, networkProblem, sourceProblem } from './missing.js';

const EXPRESSIONS = /^(select|test|match|use|count|from|value|group-[a-z-]+|use-when)$/;
const PROCESSORS = /java|xalan|saxon|exslt/;
const STRINGS = /"[^"]*"|'[^']*'/g;
const CALL = /(?<![\w.$-])([A-Za-z_][\w.-]*:[A-Za-z_][\w.-]*)\s*\(/g;
const READ =
  /(?<![\w:-])(document|doc|unparsed-text)\s*\(\s*(?:(concat)\s*\(\s*)?(?:(['"])([^'"]+)\3\s*([,)])|\$([\w.-]+))/g;

/**
 * Looks through a stylesheet and its imports for what compiling does not show, or shows only one at a time.
 * It gives the URIs of the modules, or nothing if one cannot be read.
 */
export async function checkModules(
  uri: string,
  door: Door,
  context: Context,
  findings: Findings,
): Promise<string[] | undefined> {
  const modules = new Set([uri]);
  const elements: Element[] = [];
  let isWhole = true;
  for (const module of modules) {
    const tree = await findings.attempt({ uri: module }, () => door.xml(module));
    isWhole &&= tree !== undefined;
    for (const element of tree ? descendantElements(tree) : []) {
      elements.push(element);
      if (element.name.uri !== XSLT || !['import', 'include'].includes(element.name.local)) continue;
      const target = door.resolve(attributeOf(element, 'href')?.trim() ?? '', originOf(element));
      const problem = await sourceProblem(target, door, locationOf(element));
      if (problem) findings.error(problem);
      else modules.add(target);
      isWhole &&= !problem;
    }
  }
  const own = elements.flatMap(
    (element) => (element.name.local === 'function' && resolveName(element, attributeOf(element, 'name') ?? '')) || [],
  );
  const defined = new Set(own.map(({ id }) => id));
  // A module that cannot be read may define any function in a namespace of the site's own.
  const isDefined = ({ id, uri: namespace }: Name): boolean =>
    defined.has(id) || (!isWhole && !PROCESSORS.test(namespace));
  for (const element of elements.filter((one) => !isGuarded(one))) {
    checkElement(element, findings);
    for (const expression of expressionsOf(element)) {
      await checkCalls(expression, element, isDefined, context, findings);
      await checkReads(expression, element, elements, door, context, findings);
    }
  }
  return isWhole ? [...modules] : undefined;
}

function expressionsOf({ name, attributes }: Element): string[] {
  return attributes.flatMap(({ name: { local }, value }) =>
    name.uri === XSLT && EXPRESSIONS.test(local) ? value : (value.replaceAll('{{', '').match(/\{[^}]*\}/g) ?? []),
  );
}

/** Whether an element runs only after a test of what the processor has. */
function isGuarded(element: Element): boolean {
  const test = attributeOf(element, 'test') ?? attributeOf(element, 'use-when') ?? '';
  const { parent } = element;
  return /(function|element)-available|xsl:vendor/.test(test) || (parent.kind === 'element' && isGuarded(parent));
}

function checkElement(element: Element, findings: Findings): void {
  const { name, children } = element;
  if (name.uri === XSLT || element.parent.parent?.kind !== 'element' || extensionElement(name)) return;
  let isExtension = false;
  for (let at: Element['parent'] = element; at.kind === 'element'; at = at.parent) {
    const prefixes = attributeOf(at, 'extension-element-prefixes', at.name.uri === XSLT ? '' : XSLT);
    isExtension ||= prefixes?.split(/\s+/).includes(name.prefix) ?? false;
  }
  if (!isExtension || children.some((child) => child.name.uri === XSLT && child.name.local === 'fallback')) return;
  findings.error({
    message: `the extension element <${name.qualified}> has no equivalent`,
    location: locationOf(element),
    hint: /write|output|document/.test(name.local)
      ? 'use xsl:result-document or exsl:document'
      : 'give it an xsl:fallback, or remove it',
  });
}

async function checkCalls(
  expression: string,
  element: Element,
  isDefined: (name: Name) => boolean,
  context: Context,
  findings: Findings,
): Promise<void> {
  for (const [, written = ''] of expression.replace(STRINGS, "''").matchAll(CALL)) {
    const name = resolveName(element, written);
    if (!name || name.uri.startsWith('http://www.w3.org/') || isDefined(name) || context.functions().has(name.uri))
      continue;
    const known = /saxon/.test(name.uri)
      ? (await import('../xslt/saxon/extensions.js')).extensionsIn(name.uri)
      : extensionsIn(name.uri);
    if (known.includes(name.local)) continue;
    findings.error({
      message: `the extension function ${written}() (${name.uri}) has no equivalent${didYouMean(name.local, known)}`,
      location: locationOf(element),
      hint: adviceFor(
        `${name.uri.replace(/^.*\/\/(?=java\.)/, '')} ${written}`,
        'define it with func:function, xsl:function or a plugin',
      ),
    });
  }
}

async function checkReads(
  expression: string,
  element: Element,
  all: readonly Element[],
  door: Door,
  context: Context,
  findings: Findings,
): Promise<void> {
  const location = locationOf(element);
  for (const [, , concat, , literal, after, variable] of expression.matchAll(READ)) {
    const start = literal ?? urlIn(variable ?? '', all);
    if (start === undefined) continue;
    const uri = door.resolve(start, originOf(element));
    const isExact = literal !== undefined && !concat && after === ')';
    const problem = isExact ? await sourceProblem(uri, door, location) : undefined;
    const remote =
      isRemote(uri) && (problem || !isExact) ? networkProblem(uri, context.site.origins, location) : undefined;
    if (remote) findings.error(remote);
    else if (problem) findings.warn(problem);
  }
}

/** The URL that a variable's value starts with, followed through the variables that it starts with in turn. */
function urlIn(name: string, all: readonly Element[], depth = 0): string | undefined {
  const binding = all.find(
    (one) => one.name.uri === XSLT && /^(variable|param)$/.test(one.name.local) && attributeOf(one, 'name') === name,
  );
  if (!binding || depth > 4) return undefined;
  const first = binding.children.find(
    (child) => child.kind === 'element' || (child.kind === 'text' && child.value.trim()),
  );
  const inner = first?.kind === 'element' ? (attributeOf(first, 'select') ?? first.children[0]) : first;
  const text = attributeOf(binding, 'select') ?? (typeof inner === 'object' && 'value' in inner ? inner.value : inner);
  const [, url, variable] =
    /^[\s'"]*(?:concat\s*\([\s'"]*)?(?:(https?:\/\/[^\s'"]+)|\$([\w.-]+))/.exec(typeof text === 'string' ? text : '') ??
    [];
  return url ?? (variable && urlIn(variable, all, depth + 1));
}
