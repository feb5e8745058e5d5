import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { flag, integer, optional, text, type Param } from '../../pipeline/params.js';
import { TreeBuilder } from '../../xml/builder.js';
import { locationIn } from '../../xml/encoding.js';
import { nameOf, type Name } from '../../xml/name.js';
import { xmlText } from '../formats/xml-text.js';

const named = (local: string): Name => nameOf(`csv:${local}`, 'http://apache.org/cocoon/csv/1.0');
const [DOCUMENT, HEADER, COLUMN] = [named('document'), named('header'), named('column')];
const [RECORD, FIELD] = [named('record'), named('field')];

function character(about: string, fallback: string): Param<string> {
  const parse = (value: string): string | undefined =>
    value === '\\t' ? '\t' : value.length === 1 ? value : undefined;
  return { ...text(about, fallback), expects: 'one character, or \\t for a tab', parse };
}

export default defineGenerator({
  summary:
    'Reads the CSV file at `src` as numbered `csv:record` and `csv:field` elements. Empty fields and lines are counted but left out.',
  params: {
    'process-headers': flag('Takes the first line as the names of the columns, which each field then carries.', false),
    encoding: optional(text('The encoding of a file that has no byte order mark. The default is UTF-8.')),
    separator: character('What stands between fields.', ','),
    escape: character(
      'The quote around a field that holds separators or line ends. Doubled, it stands for itself.',
      '"',
    ),
    'max-records': integer('How many records to read. -1 reads all.', -1),
  },
  async generate(context) {
    const { sources, params } = context;
    const uri = sources.resolve(srcOf(context));
    const content = (await sources.text(uri, params.encoding)).replace(/\r\n?/g, '\n');
    const unclosed = (offset: number): void =>
      sources.warn({
        message: `this ${params.escape} is never closed, so the rest of the file is one field`,
        location: locationIn(content, offset, { uri }),
      });
    const out = new TreeBuilder(uri);
    out.startElement(DOCUMENT);
    let number = params['process-headers'] ? 0 : 1;
    let columns: readonly string[] = [];
    for (const fields of records(content, params.separator, params.escape, unclosed)) {
      if (params['max-records'] >= 0 && number > params['max-records']) break;
      if (fields.some((field) => field !== '')) addRecord(out, number, fields, columns);
      if (number++ === 0) columns = fields;
    }
    out.text('\n');
    out.endElement();
    return out.finish();
  },
});

/** Record 0 is the header. The indentation is Apache Cocoon's, which stylesheets that copy text reproduce. */
function addRecord(out: TreeBuilder, number: number, fields: readonly string[], columns: readonly string[]): void {
  out.text('\n    ');
  out.element(number > 0 ? RECORD : HEADER, { number: number || undefined }, () => {
    for (const [index, field] of fields.entries()) {
      if (field === '') continue;
      out.text('\n        ');
      out.element(number > 0 ? FIELD : COLUMN, { number: index + 1, column: columns[index] || undefined }, field);
    }
    out.text('\n    ');
  });
}

/** As in Apache Cocoon, and unlike RFC 4180, a quote may open anywhere in a field. */
function* records(
  content: string,
  separator: string,
  quote: string,
  unclosed: (at: number) => void,
): Generator<string[]> {
  let fields: string[] = [];
  let [field, start] = ['', 0];
  for (let at = 0; at <= content.length; at++) {
    const next = content[at] ?? '\n';
    if (next === quote) {
      const close = content.indexOf(quote, at + 1);
      if (close < 0) unclosed(at);
      field += content[at - 1] === quote ? quote : content.slice(start, at);
      field += content.slice(at + 1, close < 0 ? undefined : close);
      at = close < 0 ? content.length - 1 : close;
      start = at + 1;
    } else if (next === separator || next === '\n') {
      fields.push(xmlText(field + content.slice(start, at)));
      [field, start] = ['', at + 1];
      if (next !== '\n') continue;
      yield fields;
      fields = [];
    }
  }
}
