import { SiteError } from '../../diagnostic/site-error.js';
import { isXmlNode } from '../../jxpath/editable.js';
import { textOfValue } from '../../jxpath/properties.js';
import { buildTree } from '../../xml/builder.js';
import { nameOf } from '../../xml/name.js';
import type { Document } from '../../xml/tree.js';
import type { Form } from '../widgets/form.js';
import type { Widget } from '../widgets/widget.js';
import { FRAGMENTS, namedBy, repeaterOf } from './fragments.js';
import { fi, writeFormState } from './instance.js';

type Arguments = ReadonlyMap<string, unknown>;

const texts = (given: Arguments): Map<string, string> =>
  new Map([...given].map(([name, value]) => [name, textOfValue(value)]));

/** What `jx-macros.xml` calls. */
export const macroCalls = {
  form: (form: Form, given: Arguments, content: readonly unknown[]): Document =>
    buildTree('', (out) =>
      fi(out, 'form-template', {}, () => {
        for (const [name, value] of texts(given)) out.attribute(nameOf(name), value);
        writeFormState(form, out);
        for (const node of content as Document['children']) out.copy(node);
      }),
    ),
  fragment: (name: string, context: Widget, given: Arguments, content: readonly unknown[] = []): Document =>
    buildTree('', (out) =>
      FRAGMENTS[name]?.(context, { attributes: texts(given), content: content.filter(isXmlNode) }, out),
    ),
  named: (context: Widget, given: Arguments): Widget => namedBy(texts(given), context),
  repeater: repeaterOf,
  /** A place for the bodies of a template's `ft:class` elements. */
  classes(): object {
    const bodies = new Map<string, unknown>();
    return {
      define: (id: string, body: unknown) => void bodies.set(id, body),
      find(id: string) {
        if (!bodies.has(id)) throw new SiteError(`no ft:class has the id "${id}"`);
        return bodies.get(id);
      },
    };
  },
  /** Whether a case or a `when` is for a value. JEXL's `==` would take "1" for "1.0". */
  same: (a: unknown, b: unknown): boolean => textOfValue(a) === textOfValue(b),
};
