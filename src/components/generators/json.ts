import { printParseErrorCode, visit } from 'jsonc-parser';
import { pastLimit } from '../../diagnostic/limits.js';
import { SiteError } from '../../diagnostic/site-error.js';
import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { TreeBuilder } from '../../xml/builder.js';
import { locationIn } from '../../xml/encoding.js';
import { addScalar, startValue } from '../formats/json-tree.js';

export default defineGenerator({
  summary:
    'Parses the JSON at `src` into the XML of XPath 3.1: `map`, `array`, `string`, `number`, `boolean` and `null`, ' +
    'each with a `key` inside a map. Numbers and the order of keys stay as written.',
  async generate(context) {
    const { sources } = context;
    const uri = sources.resolve(srcOf(context));
    const text = await sources.text(uri);
    const out = new TreeBuilder(uri);
    let key: string | undefined;
    let depth = 0;
    const begin = (type: 'map' | 'array', offset: number): void => {
      if (++depth > sources.limits.nesting) {
        throw pastLimit('the JSON is nested too deeply', 'nesting', sources.limits, locationIn(text, offset, { uri }));
      }
      startValue(out, type, key);
      key = undefined;
    };
    const end = (): void => {
      depth--;
      out.endElement();
    };
    visit(
      text,
      {
        onObjectBegin: (offset) => begin('map', offset),
        onArrayBegin: (offset) => begin('array', offset),
        onObjectEnd: end,
        onArrayEnd: end,
        onObjectProperty: (name) => void (key = name),
        onLiteralValue(value: unknown, offset, length) {
          addScalar(out, value, key, typeof value === 'number' ? text.slice(offset, offset + length) : undefined);
          key = undefined;
        },
        onError(code, offset) {
          const cause = printParseErrorCode(code).replace(/(?<=.)[A-Z]/g, ' $&');
          throw new SiteError(`the JSON is not valid: ${cause.toLowerCase()}`, {
            location: locationIn(text, offset, { uri }),
          });
        },
      },
      { disallowComments: true },
    );
    return out.finish();
  },
});
