import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { parseMarkdown } from '../formats/markdown/index.js';

export default defineGenerator({
  summary:
    'Parses the Markdown at `src` (CommonMark with tables, footnotes, admonitions and front matter) into an HTML ' +
    'document in no namespace.',
  async generate(context) {
    const { sources } = context;
    const uri = sources.resolve(srcOf(context));
    return parseMarkdown(await sources.text(uri), uri, sources.limits);
  },
});
