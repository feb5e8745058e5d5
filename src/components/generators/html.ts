import { isUtf8 } from 'node:buffer';
import { parsedWithinLimits } from '../../diagnostic/watched.js';
import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { readProperties } from '../../source/properties.js';
import { TreeBuilder } from '../../xml/builder.js';
import { bufferOf, charsetNamed } from '../../xml/charset.js';
import { addCopy } from '../../xml/copying.js';
import { decodeText } from '../../xml/encoding.js';
import { XHTML_NAMESPACE } from '../../xml/name.js';
import { compileXPath } from '../../xpath/index.js';
import { parseHtml } from '../formats/html-tree.js';

const DECLARED = /^<\?xml[^>]*\bencoding\s*=\s*["']([\w.:-]+)|<meta\b[^>]*\bcharset\s*=\s*["']?\s*([\w.:-]+)/i;
/** Matches a tag that closes itself, and also the stretches in which such a tag is only text. */
const SELF_CLOSED =
  /<!--[^]*?-->|<([a-z][\w:-]*)((?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*?)?)(?<=[\s"']|<[\w:-]+)\/>|<(script|style|textarea)\b[^]*?<\/\3/gi;

export default defineGenerator({
  summary: 'Parses the HTML at `src` as a browser does, however sloppy it is, and gives it as XHTML.',
  params: {
    xpath: optional(text('Keeps only what this selects. Its names take no prefix, and the result is in no namespace.')),
    encoding: optional(
      text(
        'The encoding, in place of the one that the page declares. Without either it is UTF-8, or else windows-1252.',
      ),
    ),
    'jtidy-config': optional(
      text('A file of JTidy settings. With one, elements are in no namespace unless it sets `output-xhtml`.'),
    ),
  },
  async generate(context) {
    const { sources, params } = context;
    const uri = sources.resolve(srcOf(context));
    const tidy = params['jtidy-config'] ? await readProperties(params['jtidy-config'], sources) : undefined;
    const isXhtml = !params.xpath && (tidy === undefined || /^[yt1]/i.test(tidy.get('output-xhtml') ?? ''));
    const bytes = await sources.bytes(uri);
    const written = decodeText(bytes, { uri, encoding: params.encoding || encodingOf(bufferOf(bytes)) });
    const source = parsedWithinLimits(written, uri, () => withEndTags(written));
    const html = parseHtml(source, { uri, namespace: isXhtml ? XHTML_NAMESPACE : '', limits: sources.limits });
    if (!params.xpath) return html;
    const out = new TreeBuilder(uri);
    for (const node of compileXPath(params.xpath).nodes(html)) addCopy(out, node);
    return out.finish();
  },
});

/** By the HTML standard, a page that says Latin-1 or ASCII is windows-1252, and one that can say UTF-16 is not in it. */
function encodingOf(bytes: Buffer): string | undefined {
  if (bytes[0] === 0 || bytes[1] === 0) return undefined;
  const [, inProlog, inMeta] = DECLARED.exec(bytes.toString('latin1', 0, 4096).replace(/<!--[^]*?-->/g, '')) ?? [];
  const declared = charsetNamed(inProlog ?? inMeta ?? '')?.name;
  if (declared === undefined || declared.startsWith('UTF-16')) return isUtf8(bytes) ? 'UTF-8' : 'windows-1252';
  return /^(ISO-8859-1|US-ASCII)$/i.test(declared) ? 'windows-1252' : declared;
}

/** `<a name="x"/>` is empty for XHTML authors and for JTidy, but a browser leaves it open. */
function withEndTags(html: string): string {
  let [result, from] = ['', 0];
  // replace() would gather every match first, in one step that no limit can interrupt.
  for (const { 0: match, 1: name, 2: attributes, index } of html.matchAll(SELF_CLOSED)) {
    if (name === undefined || /^br$/i.test(name)) continue;
    result += `${html.slice(from, index)}<${name}${attributes}></${name}>`;
    from = index + match.length;
  }
  return result + html.slice(from);
}
