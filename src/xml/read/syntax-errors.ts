import { SiteError, type Location } from '../../diagnostic/site-error.js';

type Wording = readonly [message: string, hint?: string];

const BARE_AMPERSAND: Wording = [
  'this "&" does not start an entity or character reference',
  'write &amp; for an ampersand, also in a URL; a reference ends with ";"',
];

/** What saxes says, and the same for someone new to XML. */
const WORDINGS: readonly (readonly [RegExp, ...Wording])[] = [
  [/entity name|^bare ampersand/, ...BARE_AMPERSAND],
  [
    /^malformed character entity/,
    'this character reference does not name a character that XML allows',
    'write it as &#233; or &#xE9;; control characters other than tab and line ends are not allowed',
  ],
  [/^less-than in value/, 'an attribute value holds "<"', 'write &lt; for it, or add the missing closing quote'],
  [/^disallowed character in tag name$/, 'this "<" does not start a tag', 'write &lt; for a less-than sign'],
  [
    /^disallowed character in (tag|attribute) name/,
    'this character cannot stand in a tag',
    'is a ">" or a quote missing?',
  ],
  [/closing tag|close tag/, 'an end tag must hold only the name of its element, as in </p>'],
  [/^disallowed character\.$/, 'this line holds a control character, which XML does not allow', 'delete it'],
  [/^attribute without value/, 'an attribute has no value', 'XML needs one for each, as in checked="checked"'],
  [/^unquoted attribute/, 'an attribute value is not in quotes', 'write it as name="value"'],
  [/^no whitespace between/, 'a space is missing between two attributes', 'inside a value, write a quote as &quot;'],
  [/^forward-slash/, 'a "/" in a tag must be followed by ">"'],
  [/only one root/, 'the document has a second root element', 'put one element around all the others'],
  [/must contain a root/, 'the document has no root element', 'is the file empty, or not XML?'],
  [/outside of root/, 'there is text outside the root element', 'is the file XML, and does its root end too early?'],
  [
    /declaration must (be|appear) at the start/,
    'the <?xml ...?> declaration must be the very first thing in the file',
    'remove the blank lines, spaces or comments before it',
  ],
  [/^malformed comment/, 'a comment holds "--"', 'two hyphens in a row may only end a comment'],
  [/"]]>"/, 'text holds "]]>"', 'write it as ]]&gt;'],
  [/located doctype/, 'a document has one <!DOCTYPE>, before its root element'],
  [/^incorrect syntax/, '"<!" must start a comment, a CDATA section or <!DOCTYPE, in capitals'],
  [/^unexpected end/, 'the file ends in the middle of a tag, comment or declaration'],
  [/processing instruction/, '"<?" must be followed by a name and a space'],
  [
    /XML declaration|^expected|^value|^version|^encoding|^standalone|^whitespace|name\/value/,
    'the XML declaration is malformed',
    'it looks like <?xml version="1.0" encoding="UTF-8"?>',
  ],
];

export function syntaxError(complaint: string, location: Location): SiteError {
  const [, message = complaint, hint] = WORDINGS.find(([pattern]) => pattern.test(complaint)) ?? [];
  return new SiteError(message, { location, hint });
}

/** `endTag` is the end tag that came instead, if the source did not simply end. */
export function unclosedElement(name: string, opened: Location, location: Location, endTag?: string): SiteError {
  const where = endTag === undefined ? 'is never closed' : `is not closed before </${endTag}>`;
  return new SiteError(`<${name}>, opened on line ${opened.line}, ${where}`, {
    location,
    hint:
      endTag?.toLowerCase() === name.toLowerCase()
        ? 'capital and small letters differ in XML'
        : `add </${name}>, or write <${name}/> if it is empty`,
  });
}
