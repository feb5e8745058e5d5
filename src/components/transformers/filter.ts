import { defineTransformer } from '../../pipeline/component.js';
import { integer, positive, text } from '../../pipeline/params.js';
import { builderFor, startCopy } from '../../xml/copying.js';
import { nameOf } from '../../xml/name.js';
import type { Parent } from '../../xml/tree.js';

export default defineTransformer({
  summary: 'Groups the elements of one name into numbered `block` elements, and keeps the content of one block only.',
  params: {
    'element-name': text('The local name of the elements to group, in any letter case.'),
    count: positive('How many of them make a block.', 10),
    blocknr: integer('The block to keep, from 1. The others stay empty.', 1),
  },
  transform(input, { params: { 'element-name': wanted, count, blocknr } }) {
    const out = builderFor(input);
    let seen = 0;
    const addChildren = (parent: Parent): void => {
      let block: number | undefined;
      for (const child of parent.children) {
        const isCounted = child.kind === 'element' && child.name.local.toLowerCase() === wanted.toLowerCase();
        const next = isCounted ? Math.ceil(++seen / count) : block;
        if (next !== block) {
          if (block !== undefined) out.endElement();
          out.startElement(nameOf('block'));
          out.attribute(nameOf('id'), String((block = next)));
        }
        if (block !== undefined && block !== blocknr) continue;
        if (child.kind !== 'element' || isCounted) out.copy(child);
        else {
          startCopy(out, child);
          addChildren(child);
          out.endElement();
        }
      }
      if (block !== undefined) out.endElement();
    };
    addChildren(input);
    return out.finish();
  },
});
