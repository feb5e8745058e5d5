/** What to use in place of Java classes and extensions that have no built-in equivalent, by a part of their name. */
const ADVICE: readonly [RegExp, string][] = [
  [/lucene|search|solr/i, 'a static site is searched in the browser: use the search reader'],
  [/serverpages|xsp|jsp|velocity|script|php/i, 'rewrite the page as a jx template or a stylesheet'],
  [/xquery|exist|xmldb|xindice/i, 'export the documents to files, and query them with collection() in XSLT 2.0'],
  [
    /session|auth|login|cookie|role/i,
    'a static site has no visitors to tell apart: remove it, and let the host guard the pages',
  ],
  [
    /validator|form|stream|upload/i,
    'a static site takes no input: see the manual on flow and forms for editing under "cocoon serve"',
  ],
  [/fragmentextractor/i, 'match the images by URI, and pick each from its page with a stylesheet'],
  [/linkstatus/i, 'every build checks links: -b FILE lists the broken ones'],
  [/mail/i, 'a static site sends no mail: link to a mailto: address or to a form service'],
  [/\bMath\b|math\./, 'use the EXSLT math functions'],
  [/date|calendar/i, 'use the EXSLT date functions, or format-date() in XSLT 2.0'],
  [/\bFile\b|file[:.]/, 'use doc-available() or unparsed-text-available(), or the directory generator'],
  [/URL(En|De)coder/, 'use str:encode-uri() or str:decode-uri() from EXSLT'],
  [/\bString\b|regex/i, 'use the string functions of XSLT 2.0, such as replace() and lower-case()'],
  [/checkEnvironment/, 'it only describes Java: remove the call'],
];

/** Advice for a name, ending in `otherwise`. */
export function adviceFor(name: string, otherwise: string): string {
  const advice = ADVICE.find(([pattern]) => pattern.test(name))?.[1];
  return advice ? `${advice}; or ${otherwise}` : otherwise;
}
