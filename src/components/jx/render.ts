import { withinTime } from '../../diagnostic/runaway.js';
import { Pointer, type Variables } from '../../jxpath/index.js';
import { propertyOf } from '../../jxpath/properties.js';
import type { Context } from '../../pipeline/component.js';
import { flowViewOf } from '../../pipeline/flow-view.js';
import { buildTree } from '../../xml/builder.js';
import type { Document } from '../../xml/tree.js';
import { openSession } from '../request/state.js';
import { outerFrame } from './frame.js';
import { lazily, parametersObject, requestObject, sessionObject } from './object-model.js';
import { compileTemplate } from './template.js';

/** The variables that every template has: `cocoon`, its members, and the properties of the flow's data. */
export function variablesOf({ request, parameters }: Context): Variables {
  const cocoon = {
    request: requestObject(request, lazily(request.attributes)),
    session: sessionObject(lazily(() => openSession(request))),
    parameters: parametersObject(
      (name) => (Object.hasOwn(parameters, name) ? parameters[name] : undefined),
      () => Object.keys(parameters),
    ),
    get continuation() {
      return flowViewOf(request)?.continuation;
    },
  };
  return (name) => {
    if (name === 'cocoon') return cocoon;
    const data = flowViewOf(request)?.data;
    return name === 'flowContext' ? data : (propertyOf(data, name) ?? propertyOf(cocoon, name));
  };
}

/** Runs a jx template. */
export function renderTemplate(template: Document, context: Context): Promise<Document> {
  const render = compileTemplate(template);
  const data = (): Pointer => Pointer.to(flowViewOf(context.request)?.data);
  return context.sources.sync((sources) =>
    withinTime('the template does not end', () =>
      buildTree(template.info.uri, (out) => render(outerFrame(sources, variablesOf(context), data), out)),
    ),
  );
}
