import type { Context } from '../pipeline/component.js';
import type { Door } from '../source/door.js';
import { attributeOf, descendantElements, locationOf, originOf, type Element } from '../xml/tree.js';
import { isXslt, XSLT } from '../xslt/compiler/read/grammar.js';
import { callProblems, elementProblem, ownFunctions } from './extensions.js';
import type { Findings } from './findings.js';
import { sourceProblem } from './missing.js';
import { checkRead, readsIn } from './reads.js';

const EXPRESSIONS = /^(select|test|match|use|count|from|value|group-[a-z-]+|use-when)$/;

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
      if (!isXslt(element, 'import') && !isXslt(element, 'include')) continue;
      const target = door.resolve(attributeOf(element, 'href')?.trim() ?? '', originOf(element));
      const problem = await sourceProblem(target, door, locationOf(element));
      if (problem) findings.error(problem);
      else modules.add(target);
      isWhole &&= !problem;
    }
  }
  const isOwn = ownFunctions(elements, isWhole, context);
  for (const element of elements.filter((one) => !isGuarded(one))) {
    const unknown = elementProblem(element);
    if (unknown) findings.error(unknown);
    for (const expression of expressionsOf(element)) {
      for (const problem of callProblems(expression, element, isOwn)) findings.error(problem);
      for (const read of readsIn(expression, element, elements, door)) {
        await checkRead(read, door, context.site.origins, findings);
      }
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
