import { parsedWithinLimits } from '../../diagnostic/watched.js';
import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { readProperties } from '../../source/properties.js';
import { TreeBuilder } from '../../xml/builder.js';
import { addCopy } from '../../xml/copying.js';
import { decodeText, htmlEncoding } from '../../xml/encoding.js';
import { XHTML_NAMESPACE } from '../../xml/name.js';
import { compileXPath } from '../../xpath/index.js';
import { parseHtml } from '../formats/html-tree.js';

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
    const written = decodeText(bytes, { uri, encoding: params.encoding || htmlEncoding(bytes) });
    const source = parsedWithinLimits(written, uri, () => withEndTags(written));
    const html = parseHtml(source, { uri, namespace: isXhtml ? XHTML_NAMESPACE : '', limits: sources.limits });
    if (!params.xpath) return html;
    const out = new TreeBuilder(uri);
    for (const node of compileXPath(params.xpath).nodes(html)) addCopy(out, node);
    return out.finish();
  },
});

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
