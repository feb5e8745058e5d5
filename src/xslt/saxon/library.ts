// The functions that stand in for those which read, depend on the machine or need more than a DOM holds.
// They are added to the stylesheet as `xsl:function`s, and reach `Host` through `ixsl:call`.

/** The namespace of all that is added to a stylesheet. */
export const OWN = 'urn:x-cocoon:xslt';
/** The parameter that holds the `Host`. */
export const HOST = `Q{${OWN}}host`;
export const IXSL = 'http://saxonica.com/ns/interactiveXSLT';

/** A function in XPath. It has one more parameter, `$at`: the number of the element that calls it. */
export interface Definition {
  /** The types of `$a`, `$b` and so on. */
  readonly params: readonly string[];
  readonly as: string;
  readonly select: string;
  /** Whether the context item stands in for a missing last argument. */
  readonly focus?: boolean;
  /** Whether `select` gives an expression to evaluate. */
  readonly evaluates?: boolean;
}

/** The forms of each function, by local name. */
export type Library = Readonly<Record<string, readonly Definition[]>>;

/** XPath that calls a method of `Host`. */
export function host(method: string, ...args: string[]): string {
  return `Q{${IXSL}}call($${HOST}, '${method}', [${['$at', ...args].join(', ')}])`;
}

export function define(params: readonly string[], as: string, select: string, focus = false): Definition[] {
  return [{ params, as, select, focus }];
}

export const [ANY, NODES, STRING, BOOLEAN] = ['item()*', 'node()*', 'xs:string?', 'xs:boolean'];

/** Attributes and namespace nodes do not survive the way to JavaScript, so their element goes in their place. */
const OWNED = 'instance of attribute() or . instance of namespace-node()';
export const holder = (nodes: string): string => `${nodes}[1] ! (if (. ${OWNED}) then .. else .)`;

/** saxon-js ranks documents as it first needs to. Asking for an ID ranks them as they are read, as in Java Saxon. */
const ranked = (documents: string): string => `${documents}[generate-id()]`;

const withEncoding = (as: string, select: (text: string[]) => string): Definition[] => [
  ...define([STRING], as, select(['.'])),
  ...define([STRING, STRING], as, select(['.', '$b'])),
];
const documents = (base: string): string => `(${ranked(`($a ! ${host('document', 'string()', base)})`)})/.`;
const now = (type: string): Definition[] => define([], type, `${type}(xs:dateTime(${host('now')}))`);
const ids = define([ANY, NODES], 'element()*', host('id', "string-join($a, ' ')", holder('$b')), true);

const timeFormat = (type: string): Definition[] => {
  const call = (more: string): string =>
    `$a ! format-${type}(., ${host('picture', '$b', `hours-from-${type}(.)`)}${more})`;
  const params = [`xs:${type}?`, 'xs:string'];
  return [
    ...define(params, STRING, call('')),
    ...define([...params, STRING, STRING, STRING], STRING, call(', $c, $d, $p4')),
  ];
};

export const STANDARD: Library = {
  doc: define([STRING], 'document-node()?', ranked(`($a ! ${host('doc', '.')})`)),
  'doc-available': define([STRING], BOOLEAN, `exists($a) and ${host('docAvailable', '$a')}`),
  document: [
    ...define([ANY], NODES, documents(holder('.[. instance of node()]'))),
    ...define([ANY, NODES], NODES, documents(holder('$b'))),
  ],
  collection: [...define([], NODES, host('collection')), ...define([STRING], NODES, ranked(host('collection', '$a')))],
  'uri-collection': [
    ...define([], ANY, host('collection')),
    ...define([STRING], 'xs:anyURI*', `${host('uriCollection', '$a')} ! xs:anyURI(.)`),
  ],
  'unparsed-text': withEncoding(STRING, (args) => `$a ! ${host('text', ...args)}`),
  'unparsed-text-lines': withEncoding('xs:string*', (args) => `$a ! ${host('lines', ...args)}`),
  'unparsed-text-available': withEncoding(BOOLEAN, (args) => `boolean($a ! ${host('textAvailable', ...args)})`),
  'json-doc': [
    ...define([STRING], ANY, `$a ! parse-json(${host('text', '.')})`),
    ...define([STRING, 'map(*)'], ANY, `$a ! parse-json(${host('text', '.')}, $b)`),
  ],
  'parse-xml': define([STRING], 'document-node()?', `$a ! ${host('parse', '.', 'false()')}`),
  'parse-xml-fragment': define([STRING], 'document-node()?', `$a ! ${host('parse', '.', 'true()')}`),
  id: ids,
  'element-with-id': ids,
  'generate-id': define(
    [NODES],
    'xs:string',
    `string($a[1] ! (if (. ${OWNED}) then ${host('ownedId', '..', 'name()', '. instance of attribute()')}
      else ${host('generateId', '.')}))`,
    true,
  ),
  'base-uri': define([NODES], 'xs:anyURI?', `${holder('$a')} ! xs:anyURI(${host('baseUri', '.')})`, true),
  'document-uri': define(
    [NODES],
    'xs:anyURI?',
    `$a[1][. instance of document-node()] ! xs:anyURI(${host('documentUri', '.')})`,
    true,
  ),
  'static-base-uri': define([], 'xs:anyURI', `xs:anyURI(${host('baseUri')})`),
  'resolve-uri': [
    ...define([STRING], 'xs:anyURI?', `$a ! xs:anyURI(${host('resolve', '.')})`),
    ...define([STRING, STRING], 'xs:anyURI?', `$a ! xs:anyURI(${host('resolve', '.', '$b')})`),
  ],
  'unparsed-entity-uri': define([STRING, NODES], 'xs:anyURI', `xs:anyURI(${host('entity', '$a', holder('$b'))})`, true),
  // saxon-js finds prefixes only on its own elements, though its namespace axis works on any.
  'namespace-uri-for-prefix': define(
    [STRING, 'element()'],
    'xs:anyURI?',
    '$b/namespace::*[name() = string($a)] ! xs:anyURI(.)',
  ),
  'resolve-QName': define(
    [STRING, 'element()'],
    'xs:QName?',
    "$a ! QName(string($b/namespace::*[name() = substring-before($a, ':')]), .)",
  ),
  'current-dateTime': now('xs:dateTime'),
  'current-date': now('xs:date'),
  'current-time': now('xs:time'),
  'format-dateTime': timeFormat('dateTime'),
  'format-time': timeFormat('time'),
  'system-property': define([STRING], 'xs:string', host('property', '$a')),
  'environment-variable': define([STRING], STRING, '()'),
  'available-environment-variables': define([], 'xs:string*', '()'),
  'random-number-generator': [
    ...define([], 'map(*)', 'random-number-generator(1)'),
    ...define([ANY], 'map(*)', 'random-number-generator(($a, 1)[1])'),
  ],
  trace: [...define([ANY], ANY, '$a'), ...define([ANY, ANY], ANY, '$a')],
  'function-lookup': define(
    ['xs:QName', 'xs:integer'],
    'function(*)?',
    `if (${host('mayLookUp', 'string(namespace-uri-from-QName($a))', 'local-name-from-QName($a)')})
      then function-lookup($a, $b) else ()`,
  ),
};

/** Under 1.0, saxon-js reads several nodes as NaN where these want a number. */
export const VERSION1: Library = {
  ...Object.fromEntries(
    ['floor', 'ceiling', 'round', 'abs'].map((name) => [name, define([ANY], 'xs:double', `${name}(number($a[1]))`)]),
  ),
  'format-number': define([ANY, ANY], 'xs:string', 'format-number(number($a[1]), string($b[1]))'),
};

/** The elements of one name inside a node. */
export const DESCENDANTS = define([NODES, ANY, ANY], NODES, `$a[*] ! ${host('descendants', '.', '$b', '$c')}`)[0]!;

/** A function of the site's. Each item goes with its name if it is an attribute, and attributes come back likewise. */
export function siteFunction(uri: string, local: string, arity: number): Definition {
  const items = (name: string): string =>
    `$${name} ! (if (. instance of attribute()) then (.., name()) else if (. instance of node()) then (., '')
      else if (. instance of xs:numeric or . instance of xs:boolean) then (., '') else (string(), ''))`;
  const args = Array.from({ length: arity }, (_, index) => items(parameterName(index)));
  const result = host('callSite', quoted(uri), quoted(local), ...args);
  return {
    params: args.map(() => ANY),
    as: ANY,
    select: `let $r := ${result} return for $i in 1 to count($r) idiv 2 return
      if ($r[2 * $i]) then $r[2 * $i - 1]/@*[name() = $r[2 * $i]] else $r[2 * $i - 1]`,
  };
}

/** A function that fails with a message when it is called. */
export function failing(message: string, arity: number): Definition {
  return { params: Array<string>(arity).fill(ANY), as: ANY, select: host('fail', quoted(message)) };
}

export function parameterName(index: number): string {
  return 'abcd'[index] ?? `p${index}`;
}

export function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
