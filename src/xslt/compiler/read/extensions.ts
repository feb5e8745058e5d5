import type { Name } from '../../../xml/name.js';
import { attributeOf, type Element } from '../../../xml/tree.js';
import type { Instruction } from '../program.js';
import type { Context } from './context.js';
import { expressionAt, templateAt } from './expressions.js';
import { fault, required } from './grammar.js';
import { readBinding, readBody } from './instructions.js';

export const EXSLT_FUNCTIONS = 'http://exslt.org/functions';

const REDIRECT =
  /^(?:http:\/\/xml\.apache\.org\/xalan(?:\/redirect)?|(?:xalan:\/\/)?org\.apache\.xalan\..*\.Redirect)$/;

type Reader = (at: Element, context: Context) => Instruction[];

/** `exsl:document`, and `xsl:document` of the XSLT 1.1 draft. */
export const extraDocument: Reader = (at, context) => {
  const settings = at.attributes.filter(({ name }) => name.uri === '' && name.local !== 'href');
  const output = Object.fromEntries(settings.map(({ name, value }) => [name.local, templateAt(value, at, context)]));
  const href = templateAt(required(at, 'href'), at, context);
  return [{ kind: 'document', at, href, output, append: false, body: readBody(at, context) }];
};

/** Xalan's `redirect:write`. Writes to one file add up, as they do between `redirect:open` and `redirect:close`. */
const redirectWrite: Reader = (at, context) => {
  const select = attributeOf(at, 'select');
  const href = select ? expressionAt(select, at, context) : templateAt(required(at, 'file'), at, context);
  return [{ kind: 'document', at, href, output: {}, append: true, body: readBody(at, context) }];
};

const functionResult: Reader = (at, context) => {
  if (!context.inFunction) throw fault(at, `<${at.name.qualified}> is allowed only in a function`);
  return [{ kind: 'result', at, value: readBinding(at, context) }];
};

/** How to read an extension element, if it is one that this engine has. */
export function extensionElement({ uri, local }: Name): Reader | undefined {
  if (uri === 'http://exslt.org/common' && local === 'document') return extraDocument;
  if (uri === EXSLT_FUNCTIONS && local === 'result') return functionResult;
  if (!REDIRECT.test(uri)) return undefined;
  return local === 'write' ? redirectWrite : local === 'open' || local === 'close' ? () => [] : undefined;
}
