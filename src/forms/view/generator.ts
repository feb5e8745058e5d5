import { defineGenerator } from '../../pipeline/component.js';
import { buildTree } from '../../xml/builder.js';
import { formInView, formParams } from './form-in-view.js';
import { fi, writeFormState, writeWidget } from './instance.js';

export default defineGenerator({
  summary: 'Lists all the widgets of the flow’s form in the `fi` vocabulary, for a form without a template.',
  params: formParams,
  generate(context) {
    const form = formInView(context);
    const { 'form-action': action, 'form-method': method } = context.params;
    return buildTree(context.sources.base, (out) =>
      fi(out, 'form', { action, method }, () => {
        writeFormState(form, out);
        fi(out, 'widgets', {}, () => form.children.forEach((child) => writeWidget(child, out)));
      }),
    );
  },
});
