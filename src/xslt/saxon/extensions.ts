import { ANY, BOOLEAN, define, holder, host, NODES, STANDARD, STRING, type Library } from './library.js';

export const SAXON = 'http://saxon.sf.net/';

const nodeSet = define([ANY], NODES, `$a ! (if (. instance of node()) then . else ${host('textNode', 'string()')})`);
const difference = define([NODES, NODES], NODES, '$a except $b');
const intersection = define([NODES, NODES], NODES, '$a intersect $b');
const distinct = define([NODES], NODES, '(for $v in distinct-values($a) return $a[. = $v][1])/.');
const sharesNode = define([NODES, NODES], BOOLEAN, 'exists($a intersect $b)');
const beside = (operator: string): Library[string] =>
  define([NODES, NODES], NODES, `if (empty($b)) then $a else $a[$b[1] intersect $a][. ${operator} $b[1]]`);
const extreme = (name: string): string => `number(${name}($a ! number()))`;
const ofNumber = (select: string): Library[string] => define([ANY], 'xs:double', `number($a[1]) ! ${select}`);
const MATH = 'Q{http://www.w3.org/2005/xpath-functions/math}';

/** The second argument of `saxon:evaluate` is `$p1`, and so on. The focus is passed as a last one. */
const evaluate = [1, 2, 3, 4].map((arity) => ({
  params: Array<string>(arity + 1).fill(ANY),
  as: ANY,
  select: host('rewrite', 'string($a)'),
  evaluates: true,
}));

const XALAN: Library = { nodeset: nodeSet, difference, intersection, distinct, evaluate: evaluate.slice(0, 1) };

export const EXTENSIONS: ReadonlyMap<string, Library> = new Map(
  Object.entries<Library>({
    'http://exslt.org/common': {
      'node-set': nodeSet,
      'object-type': define(
        [ANY],
        STRING,
        `if ($a instance of node()*) then 'node-set' else if ($a instance of xs:boolean) then 'boolean'
          else if ($a instance of xs:numeric) then 'number' else 'string'`,
      ),
    },
    'http://exslt.org/sets': {
      difference,
      intersection,
      distinct,
      'has-same-node': sharesNode,
      leading: beside('<<'),
      trailing: beside('>>'),
    },
    'http://exslt.org/math': {
      max: define([ANY], 'xs:double', extreme('max')),
      min: define([ANY], 'xs:double', extreme('min')),
      highest: define([NODES], NODES, `let $m := ${extreme('max')} return $a[number() = $m]`),
      lowest: define([NODES], NODES, `let $m := ${extreme('min')} return $a[number() = $m]`),
      abs: ofNumber('abs(.)'),
      sqrt: ofNumber(`${MATH}sqrt(.)`),
      power: define([ANY, ANY], 'xs:double', `${MATH}pow(number($a[1]), number($b[1]))`),
    },
    'http://exslt.org/dates-and-times': { 'date-time': define([], STRING, `string(xs:dateTime(${host('now')}))`) },
    'http://exslt.org/dynamic': { evaluate: evaluate.slice(0, 1) },
    'http://xml.apache.org/xalan': XALAN,
    'http://xml.apache.org/xslt': XALAN,
    [SAXON]: {
      evaluate,
      parse: STANDARD['parse-xml']!,
      'node-set': nodeSet,
      'line-number': define([NODES], 'xs:integer', `xs:integer(${host('line', holder('$a'))})`, true),
    },
  }),
);

/** The names of the extension functions that this engine has in a namespace. */
export function extensionsIn(namespace: string): string[] {
  return Object.keys(EXTENSIONS.get(namespace) ?? {});
}
