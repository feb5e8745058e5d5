import { SiteError } from '../../diagnostic/site-error.js';
import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { flag, optional, text } from '../../pipeline/params.js';
import { TreeBuilder } from '../../xml/builder.js';
import { nameOf } from '../../xml/name.js';
import { xmlText } from '../formats/xml-text.js';

const TEXT = nameOf('text', 'http://chaperon.sourceforge.net/schema/text/1.0');

export default defineGenerator({
  summary: 'Wraps the text at `src` in one `text` element, with LF line ends and without the last of them.',
  params: {
    encoding: optional(text('The encoding of a file that has no byte order mark. The default is UTF-8.')),
    nonXmlChars: optional(text('32 characters that stand in for the control characters. The default is spaces.')),
    localizable: flag('Adds the attributes `source`, `line` and `column`.', false),
  },
  async generate(context) {
    const { sources, params } = context;
    const uri = sources.resolve(srcOf(context));
    const content = withStandIns(await sources.text(uri, params.encoding), params.nonXmlChars);
    const place = params.localizable ? { source: sources.display(uri), line: 1, column: 1 } : {};
    const out = new TreeBuilder(uri);
    out.element(TEXT, place, xmlText(content).replace(/\n$/, ''));
    return out.finish();
  },
});

function withStandIns(content: string, standIns: string | undefined): string {
  if (!standIns) return content;
  if (standIns.length !== 32) {
    throw new SiteError(`the parameter "nonXmlChars" has ${standIns.length} characters, but must have 32`);
  }
  return content.replace(/[^\t\n\r -\uffff]/g, (control) => standIns.charAt(control.charCodeAt(0)));
}
