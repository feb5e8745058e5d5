import { SiteError } from '../../diagnostic/site-error.js';
import { didYouMean } from '../../diagnostic/suggest.js';
import { attributeOf, locationOf, type Element } from '../../xml/tree.js';
import { isXslt } from '../compiler/read/grammar.js';
import type { XError } from './api.js';
import { declared } from './modules.js';
import type { Program } from './program.js';

type Parts = Pick<Program, 'modules' | 'lines' | 'calls'>;

function elementAt({ lines, modules }: Parts, line?: number | string): Element {
  return lines[Number(line) - 2] ?? modules.roots[0]!;
}

/** A message of saxon-js, in the style of ours and without the traces of rewriting. */
function tidied(message: string): string {
  return message
    .replace(/Q\{urn:x-cocoon:xslt\}descendants\.\d+\(\., '[^']*', '([^']*)', 0\)/g, '/$1')
    .replace(/Q\{urn:x-cocoon:xslt\}([-\w]+)\.\d+/g, '$1')
    .replace(/Q\{(http:\/\/www\.w3\.org\/2005\/xpath-functions)?\}/g, '')
    .replace(/ on line \d+| in \S*m\d+\.xsl\S*/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^Static error in XPath \{(.*)\}: (.*)$/, '$2 in "$1"')
    .replace(/\.$/, '')
    .replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
}

/** The error for what `xslt3` printed. */
export function compileError(printed: string, program: Parts): SiteError {
  const { modules, calls } = program;
  const unread = calls.places[Number(/unread(\d+)\.xsl/.exec(printed)?.[1])];
  const failure = unread && modules.targets.get(unread);
  if (failure instanceof SiteError) return failure;
  const [, code, place = '', text = printed] =
    /^Error (?:\S*?([A-Z]{4}\d{4}))?(.*)\n([^]*?)(?=^Error |^Failed to compile|$(?![^]))/m.exec(printed) ?? [];
  const element = elementAt(program, /on line (\d+)/.exec(place + text)?.[1]);
  let message = tidied(text) + (code ? ` (${code})` : '');
  if (code === 'XTSE0650' && isXslt(element, 'call-template')) {
    const name = attributeOf(element, 'name') ?? '';
    const known = declared(modules, 'template').flatMap((template) => attributeOf(template, 'name') ?? []);
    message = `no template named "${name}"${didYouMean(name, known)}`;
  }
  const unknown = code === 'XPST0017' ? /unknown function ([-\w:]+)/i.exec(message)?.[1] : undefined;
  if (unknown) message = `unknown function ${unknown}()${didYouMean(unknown, knownFunctions(program))}`;
  return new SiteError(message, { location: locationOf(element) });
}

const COMMON_FUNCTIONS = `avg base-uri boolean ceiling collection compare concat contains count current current-date
  current-dateTime current-group current-grouping-key deep-equal distinct-values doc doc-available document document-uri
  empty encode-for-uri ends-with exists floor format-date format-dateTime format-number generate-id index-of key last
  local-name lower-case matches max min name namespace-uri normalize-space normalize-unicode not number position
  regex-group replace resolve-uri reverse round starts-with string string-join string-length subsequence substring
  substring-after substring-before sum tokenize translate unparsed-text upper-case`.split(/\s+/);

function knownFunctions({ modules }: Parts): string[] {
  return [...COMMON_FUNCTIONS, ...declared(modules, 'function').flatMap((one) => attributeOf(one, 'name') ?? [])];
}

/** The error for what a transformation threw. */
export function runError(error: XError, program: Parts): SiteError {
  const location = locationOf(elementAt(program, error.xsltLineNr));
  if (/Maximum call stack|Too many nested/i.test(error.message)) {
    return new SiteError('templates or functions call each other too deeply', { location });
  }
  const code = codeOf(error);
  return new SiteError(tidied(error.message) + (code ? ` (${code})` : ''), { location });
}

export function codeOf(error: XError): string | undefined {
  return error.code ? String(error.code as string).replace(/^.*[}:]/, '') : undefined;
}
