import { gunzipSync } from 'node:zlib';
import { SiteError } from '../../../diagnostic/site-error.js';
import type { Context } from '../../../pipeline/component.js';
import { NotAtHand, type SyncSources } from '../../../source/sources.js';
import { decodeLoosely, escapePath, schemeOf, splitPath } from '../../../source/uri.js';
import { TreeBuilder } from '../../../xml/builder.js';
import { bufferOf } from '../../../xml/charset.js';
import { startCopy } from '../../../xml/copying.js';
import { decodeText } from '../../../xml/encoding.js';
import { XML_NAMESPACE } from '../../../xml/name.js';
import { parseXml } from '../../../xml/parse.js';
import { serialize } from '../../../xml/serialize.js';
import type { Attribute, Document, Node } from '../../../xml/tree.js';
import { checkChain } from '../../transformers/including.js';
import { withCssReferences } from './css-references.js';

const FO = 'http://www.w3.org/1999/XSL/Format';
const SIGNATURES = Object.entries({ '\x89PNG': 'image/png', '\xff\xd8': 'image/jpeg', GIF8: 'image/gif' });

interface Scope {
  readonly sources: SyncSources;
  /** The bases to try for a relative reference, in order. */
  bases(): Iterable<string>;
  /** The sources that are being embedded in one another. */
  readonly chain: readonly string[];
}

/**
 * XSL-FO or SVG with all that it refers to read through the resolver and embedded as `data:` URIs. A renderer that is
 * given these bytes has no file to open and no host to ask.
 */
export function selfContained(
  input: Document,
  { sources, request }: Pick<Context, 'sources' | 'request'>,
): Promise<Uint8Array> {
  function* bases(): Generator<string> {
    yield sources.base;
    if (input.info.uri) yield input.info.uri;
    yield `cocoon://${escapePath(request.pagePath())}`;
  }
  return sources.sync((now) => embedded(input, { sources: now, bases, chain: [] }));
}

function embedded(document: Document, scope: Scope): Uint8Array {
  const out = new TreeBuilder();
  const known = new Map<string, string | undefined>();
  const replace = (reference: string): string | undefined => {
    if (!known.has(reference)) known.set(reference, dataUri(reference.trim(), scope));
    return known.get(reference);
  };
  const add = (node: Node): void => {
    if (node.kind === 'text') {
      out.text(node.parent.name.local === 'style' ? withCssReferences(node.value, replace) : node.value);
    } else if (node.kind === 'instruction' && node.name.local === 'xml-stylesheet') {
      const href =
        /\btext\/css\b/.test(node.value) && replace(/\bhref\s*=\s*(["'])(.*?)\1/.exec(node.value)?.[2] ?? '');
      if (href) out.instruction('xml-stylesheet', `type="text/css" href="${href}"`);
    } else if (node.kind === 'element') {
      const values = new Map(node.attributes.map((attribute) => [attribute, embeddedValue(attribute, replace)]));
      const lacksContent = [...values].some(
        ([{ name }, value]) => value === undefined && /^(src|href)$/.test(name.local),
      );
      if (lacksContent) return;
      startCopy(out, node, { value: (attribute) => values.get(attribute) });
      node.children.forEach(add);
      out.endElement();
    }
  };
  document.children.forEach(add);
  return serialize(out.finish(), {});
}

function embeddedValue(
  { name, value, parent }: Attribute,
  replace: (reference: string) => string | undefined,
): string | undefined {
  if (name.uri === XML_NAMESPACE) return name.local === 'base' ? undefined : value;
  if (name.local === 'href') return parent.name.local === 'a' ? value : replace(value);
  if (name.local === 'src' || (name.local === 'background-image' && !/^(none|inherit)$/.test(value))) {
    const uri = replace(value.replace(/^\s*url\(\s*(["']?)(.*?)\1\s*\)\s*$/s, '$2'));
    return uri && `url('${uri}')`;
  }
  return parent.name.uri !== FO || name.local === 'background' ? withCssReferences(value, replace) : value;
}

/** Nothing, after a warning, for a source that is missing or on a host that cannot be asked. */
function dataUri(reference: string, scope: Scope): string | undefined {
  const { sources, chain } = scope;
  if (reference === '' || reference.startsWith('#')) return reference || undefined;
  const [path = '', fragment = ''] = reference.split(/(#.*)/s);
  try {
    const uri = locate(path, scope);
    if (uri === chain.at(-1) && fragment) return fragment;
    checkChain(chain, uri, sources);
    const { type, bytes } = contentOf(uri, { sources, bases: () => [uri], chain: [...chain, uri] });
    return `data:${type};base64,${bufferOf(bytes).toString('base64')}${fragment}`;
  } catch (error) {
    if (error instanceof NotAtHand) return undefined;
    if (!(error instanceof SiteError) || (error.problem.status !== 404 && !/^https?:/i.test(path))) throw error;
    sources.warn({ message: `"${path}" is left out: ${error.message}`, hint: error.problem.hint });
    return undefined;
  }
}

function locate(path: string, { sources, bases }: Scope): string {
  if (schemeOf(path) !== undefined) return sources.resolve(path);
  let refusal: unknown;
  for (const base of bases()) {
    if (refusal && !base.startsWith('file:')) break;
    const uri = sources.resolve(path, base);
    try {
      if (sources.exists(uri)) return uri;
    } catch (error) {
      if (!(error instanceof SiteError) || error.problem.status !== 403) throw error;
      refusal ??= error;
    }
  }
  throw (
    refusal ??
    new SiteError('there is no such file beside the sitemap or the document, and no such page', { status: 404 })
  );
}

/** Renderers go by a source's content and not by its name, and so does this. */
function contentOf(uri: string, scope: Scope): { type: string; bytes: Uint8Array } {
  const { sources } = scope;
  const [, header, payload] = /^data:([^,]*),(.*)/is.exec(uri) ?? [];
  const encoding = header?.endsWith(';base64') ? 'base64' : 'utf8';
  const read = bufferOf(payload === undefined ? sources.bytes(uri) : Buffer.from(decodeLoosely(payload), encoding));
  const isPacked = read[0] === 0x1f && read[1] === 0x8b;
  const bytes = isPacked ? gunzipSync(read, { maxOutputLength: sources.limits['archive-expansion'] }) : read;
  const start = bytes.toString('latin1', 0, 1024);
  if (/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*</.test(start)) {
    const tree =
      payload === undefined && !isPacked ? sources.xml(uri) : parseXml(bytes, { uri, limits: sources.limits });
    return { type: 'image/svg+xml', bytes: embedded(tree, scope) };
  }
  if (header?.startsWith('text/css') || splitPath(uri)[0].endsWith('.css')) {
    const css = withCssReferences(decodeText(bytes, { uri }), (reference) => dataUri(reference, scope));
    return { type: 'text/css', bytes: Buffer.from(css) };
  }
  return {
    type: SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1] ?? 'application/octet-stream',
    bytes,
  };
}
