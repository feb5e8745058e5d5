import { descendantElements, type Element } from '../../xml/tree.js';
import { isXslt, XSLT } from '../compiler/read/grammar.js';
import type { Added } from './calls.js';
import { host, HOST, OWN, parameterName } from './library.js';
import type { Markup } from './markup.js';
import { inherited, type Modules } from './modules.js';

/** The template that a run starts with. */
export const START = `Q{${OWN}}start`;

const NAMESPACES = new Map(Object.entries({ xsl: XSLT, xs: 'http://www.w3.org/2001/XMLSchema' }));
const PUBLIC = { version: '3.0', visibility: 'public' };

/** saxon-js gives every failure of `Host` one code, and our source code as its text. */
const RETHROW = {
  errors: '*:SXJS0007',
  select: `error(QName('http://www.w3.org/2005/xqt-errors', 'err:' || ${host('lastCode')}), ${host('lastMessage')})`,
};

/** Writes the declarations that we add at the end of the principal module. */
export function writeAdditions({ roots }: Modules, functions: Iterable<Added>, out: Markup): void {
  const root = roots[0]!;
  const catches = roots.some((one) => [...descendantElements(one)].some((element) => isXslt(element, 'catch')));
  out.xsl('param', { name: HOST }, root);
  out.xsl('template', { name: START, ...PUBLIC }, root, () =>
    wrap(out, root, () => out.xsl('apply-templates', { select: '.' }, root)),
  );
  for (const added of functions) writeFunction(added, { ...root, namespaces: NAMESPACES }, catches, out);
}

/** saxon-js loses document nodes at the top of a result, or fails on them, so each result is made inside an element. */
export function wrap(out: Markup, source: Element, content: () => void): void {
  out.xsl('element', { name: 'result', namespace: '' }, source, content);
}

function writeFunction({ name, definition, scope }: Added, root: Element, catches: boolean, out: Markup): void {
  const { params, as, select } = definition;
  const source = scope ?? root;
  const namespace = scope && inherited(scope, 'xpath-default-namespace');
  out.xsl('function', { name, as, ...PUBLIC, 'xpath-default-namespace': namespace }, source, () => {
    params.forEach((type, index) => out.xsl('param', { name: parameterName(index), as: type }, source));
    out.xsl('param', { name: 'at' }, source);
    if (scope) writeEvaluation(definition, scope, out);
    else if (catches && select.includes(HOST))
      out.xsl('try', { select }, source, () => out.xsl('catch', RETHROW, source));
    else out.xsl('sequence', { select }, source);
  });
}

/** The last parameter is the focus, and those between it and the expression are `$p1` and so on. */
function writeEvaluation({ params, select }: Added['definition'], scope: Element, out: Markup): void {
  out.xsl('evaluate', { xpath: select, 'context-item': `$${parameterName(params.length - 1)}` }, scope, () => {
    for (let n = 1; n < params.length - 1; n++) {
      out.xsl('with-param', { name: `p${n}`, select: `$${parameterName(n)}` }, scope);
    }
  });
}
