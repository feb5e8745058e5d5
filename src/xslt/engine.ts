import type { Problem } from '../diagnostic/site-error.js';
import type { Sources, SyncSources } from '../source/sources.js';
import type { Document, Node } from '../xml/tree.js';

/** A value that passes between a stylesheet and an extension function. */
export type ExtensionValue = string | number | boolean | readonly Node[];

/** A function that a site adds to its stylesheets. */
export interface ExtensionFunction {
  readonly namespace: string;
  readonly name: string;
  call(args: readonly ExtensionValue[], sources: SyncSources): ExtensionValue;
}

/** One transformation. */
export interface Run {
  readonly input: Document;
  /** Values for top-level `xsl:param`s, by name. Those that the stylesheet does not declare are ignored. */
  readonly params: Readonly<Record<string, string>>;
  readonly sources: SyncSources;
  readonly functions: readonly ExtensionFunction[];
}

/** A further file, from `xsl:result-document` or `exsl:document`. */
export interface ExtraDocument {
  /** As the stylesheet gave it: relative to the page. */
  readonly href: string;
  readonly tree: Document;
  /** Serialization settings, named as the attributes of `xsl:output`. */
  readonly output: Readonly<Record<string, string>>;
}

export interface Result {
  /** It has the input's URI. */
  readonly tree: Document;
  readonly documents: readonly ExtraDocument[];
  /** From `xsl:message`. */
  readonly messages: readonly Problem[];
}

/** A compiled stylesheet. It holds no state between runs. */
export interface Stylesheet {
  /** The names of its top-level parameters. */
  readonly params: readonly string[];
  /** The attributes of its unnamed `xsl:output` elements, merged. */
  readonly output: Readonly<Record<string, string>>;
  transform(run: Run): Result;
}

export interface CompileOptions {
  readonly functions: readonly ExtensionFunction[];
  /** A folder for compiled stylesheets, shared between threads and builds. */
  readonly cacheFolder?: string;
  /** Such a folder that must stay as it is. */
  readonly readOnlyCache?: string;
  /** Where files stand while they are compiled. The next build tidies it after a kill. */
  readonly workFolder?: string;
  /** The processor that the sitemap names. `stock` is Cocoon's default: Xalan, if the stylesheet could run on it. */
  readonly processor?: 'xalan' | 'saxon' | 'stock';
}

/** Compiles the stylesheet at an absolute URI, reading it and its imports through `sources`. */
export type Engine = (uri: string, sources: Sources, options: CompileOptions) => Promise<Stylesheet>;
