import { SiteError } from '../../diagnostic/site-error.js';
import { propertyOf } from '../../jxpath/properties.js';
import type { Context } from '../../pipeline/component.js';
import { flowViewOf } from '../../pipeline/flow-view.js';
import { optional, text } from '../../pipeline/params.js';
import { Form } from '../widgets/form.js';

export const formParams = {
  'attribute-name': optional(text('The name of the form in the flow’s data or the request’s attributes.')),
  'form-action': optional(text('The `action` of the form, in place of the template’s.')),
  'form-method': optional(text('The `method` of the form, in place of the template’s.')),
};

/** The form that a pipeline is to show. `given` is one that its template names. */
export function formInView({ params, request }: Context<typeof formParams>, given?: unknown): Form {
  const name = params['attribute-name'] ?? 'CocoonFormsInstance';
  const found = given ?? propertyOf(flowViewOf(request)?.data, name) ?? request.attributes().get(name);
  const form = found instanceof Form ? found : propertyOf(found, 'form');
  if (form instanceof Form) return form;
  throw new SiteError('there is no form to show', { hint: 'a flow must call this pipeline with form.showForm()' });
}
