import { defineTransformer } from '../../pipeline/component.js';
import { serializeToString } from '../../xml/serialize.js';

export default defineTransformer({
  summary: 'Passes the XML on unchanged, and prints it under `--verbose`. It writes no log file.',
  transform(input, { sources }) {
    sources.warn({ message: `log: ${serializeToString(input, { 'omit-xml-declaration': 'yes' })}`, remark: true });
    return input;
  },
});
