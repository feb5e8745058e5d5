import { defineTransformer } from '../../pipeline/component.js';
import { addCopy, builderFor } from '../../xml/copying.js';
import { nameOf } from '../../xml/name.js';
import { NO_NAMESPACES, type Element } from '../../xml/tree.js';

export default defineTransformer({
  summary: 'Takes every element and attribute out of its namespace, and drops all namespace declarations.',
  transform(input) {
    const out = builderFor(input);
    const replace = (element: Element): boolean => {
      out.startElement(nameOf(element.name.local), NO_NAMESPACES, element.line, element.column);
      for (const { name, value } of element.attributes) out.attribute(nameOf(name.local), value);
      for (const child of element.children) addCopy(out, child, { replace });
      out.endElement();
      return true;
    };
    addCopy(out, input, { replace });
    return out.finish();
  },
});
