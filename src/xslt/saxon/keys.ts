// saxon-js indexes a document again in every run, which for a large register takes longer than the page. So `key()` looks
// in an index of ours where it can. That is filled by a twin of the `xsl:key`, which hands over each node with its values.
import { childElements, descendantElements, type Element } from '../../xml/tree.js';
import { ANY, define, host, NODES, OWN, quoted, STRING, type Definition } from './library.js';
import { declared, declaredName, inherited, type Modules } from './modules.js';

const READS = /\b(doc|document|collection)\s*\(/;
/** A variable, a function with a prefix, or one that reads or depends on the run. */
const VARYING =
  /\$|(?<!:|\bxs)[:}][-.\w]+\s*[(#]|\b(doc|collection|key|generate-id|unparsed-text|json-doc|function-|current-|system-)[\w-]*\s*[(#]/;

/** The names of the keys whose index depends on the document alone, if the stylesheet reads any that pages could share. */
export function fixedKeys(modules: Modules): string[] {
  const keys = declared(modules, 'key');
  const reads = (root: Element): boolean => [...descendantElements(root.root)].some((one) => holds(one, READS));
  if (keys.length === 0 || !modules.roots.some(reads)) return [];
  const varying = new Set(keys.filter((key) => !isFixed(key)).map(declaredName));
  return [...new Set(keys.map(declaredName))].filter((name) => !varying.has(name));
}

function isFixed(key: Element): boolean {
  const isPlain = key.attributes.every(({ name }) => !['collation', 'composite', 'use-when'].includes(name.local));
  return isPlain && childElements(key).length === 0 && !inherited(key, 'default-collation') && !holds(key, VARYING);
}

function holds({ attributes }: Element, pattern: RegExp): boolean {
  return attributes.some(({ value }) => pattern.test(value));
}

/** The name of the twin of the fixed key with a number. */
export const twinName = (number: number): string => `Q{${OWN}}twin${number}`;

const areTexts = (values: string): string =>
  `(every $x in ${values} satisfies ($x instance of xs:untypedAtomic or $x instance of xs:string))`;

/** What a twin uses: it takes the key's number, a node and its values, and gives nothing. */
export const ENTER = define(
  [ANY, NODES, ANY],
  STRING,
  `let $v := data($c) return if ($b instance of element() and ${areTexts('$v')})
    then ${host('enterInIndex', '$a', '$b', '$v ! string()')} else ${host('enterInIndex', '$a')}`,
)[0]!;

/** What stands in for `key()`. Its third argument is the top node, or with `isFocus` any node of the document. */
export function lookUp(name: string, number: number, isFocus: boolean): Definition {
  const ask = (method: string, ...args: string[]): string => host(method, String(number), '$top', ...args);
  const select = `let $top := ${isFocus ? 'root($c)' : '$c'}, $v := data($b),
    $state := if ($top instance of document-node() and ${areTexts('$v')}) then ${ask('indexState')} else 'none',
    $ready := if ($state = 'empty') then empty(key('${twinName(number)}', '', $top)) and ${ask('closeIndex')} else $state = 'full'
    return if ($ready) then ${ask('findInIndex', '$v ! string()')} else key(${quoted(name)}, $v, $top)`;
  return { params: [ANY, ANY, 'node()'], as: NODES, select };
}
