import { createRequire } from 'node:module';

// The documented API of saxon-js 2.7, and the two members of its platform that it reads sources with.

/** What we use of a DOM node. */
export interface DomNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly localName: string | null;
  readonly nodeValue: string | null;
  readonly namespaceURI: string | null;
  readonly parentNode: DomNode | null;
  readonly firstChild: DomNode | null;
  readonly nextSibling: DomNode | null;
  readonly attributes?: ArrayLike<DomAttribute> | null;
  readonly target?: string;
  readonly data?: string;
}

export interface DomAttribute {
  readonly name: string;
  readonly namespaceURI: string | null;
  readonly value: string;
}

export const [ELEMENT, ATTRIBUTE, TEXT, INSTRUCTION, COMMENT, DOCUMENT, FRAGMENT] = [1, 2, 3, 7, 8, 9, 11] as const;

export interface Collation {
  compare(a: string, b: string): number;
  equals(a: string, b: string): boolean;
  collationKey?(text: string): string;
}

export interface TransformOptions {
  readonly stylesheetInternal: object;
  readonly stylesheetBaseURI: string;
  readonly stylesheetParams: Readonly<Record<string, unknown>>;
  readonly initialTemplate: string;
  readonly sourceNode: DomNode;
  readonly destination: 'document';
  readonly baseOutputURI: string;
  readonly collations: Readonly<Record<string, Collation>>;
  deliverMessage(message: DomNode): void;
  deliverResultDocument(): { destination: 'document'; save(uri: unknown, content: DomNode): void };
}

/** An error of a stylesheet. */
export interface XError extends Error {
  readonly code?: unknown;
  readonly xsltLineNr?: number | string;
}

interface Platform {
  readFile: (uri: unknown) => string;
  parseXmlFromString: (text: string, ...rest: unknown[]) => DomNode;
}

interface SaxonJs {
  transform(options: TransformOptions, execution: 'sync'): { principalResult: DomNode | null };
  XPath: { evaluate(xpath: string): unknown };
  XError: new (message: string, code: string) => XError;
  setLogLevel(level: number): void;
  getPlatform(): Platform;
}

export const saxon = createRequire(import.meta.url)('saxon-js') as SaxonJs;

saxon.setLogLevel(0);

// Kept once, as a run that passes its time limit ends without putting them back.
const platform = saxon.getPlatform();
const { readFile, parseXmlFromString } = platform;
const offset = Object.getOwnPropertyDescriptor(Date.prototype, 'getTimezoneOffset')!;

/** Stands for the text of a source that we have parsed. */
const PARSED = '<parsed-by-cocoon/>';

/**
 * Runs `work` in UTC, with `read` in place of the file system and the network. Rewriting leaves saxon-js few reads of
 * its own: those of `xsl:source-document`, `xsl:merge-source` and patterns that start with `doc()`.
 */
export function confined<T>(read: (uri: string) => DomNode, work: () => T): T {
  let document: DomNode;
  platform.readFile = (uri) => ((document = read(String(uri))), PARSED);
  platform.parseXmlFromString = (text, ...rest) =>
    text === PARSED ? document : parseXmlFromString.call(platform, text, ...rest);
  // The implicit time zone has no option, and a worker thread cannot set `TZ`.
  if (new Date().getTimezoneOffset() !== 0) Date.prototype.getTimezoneOffset = () => 0;
  try {
    return work();
  } finally {
    Object.assign(platform, { readFile, parseXmlFromString });
    Object.defineProperty(Date.prototype, 'getTimezoneOffset', offset);
  }
}
