import { SiteError } from '../../diagnostic/site-error.js';
import type { ScriptLibrary } from '../../flow/library.js';
import { FormObject, type Cocoon } from './form-object.js';
import { javaStandIns } from './java.js';

/** Cocoon's `Form.js`. */
const library: ScriptLibrary = (host) => {
  const { globals } = host;
  if (globals.Form) return {};
  class Form extends FormObject {
    constructor(definition: unknown) {
      super(host, definition);
    }
  }
  // Only a script's own variables can be called from a sitemap, so this is not among the definitions below.
  globals.handleForm = (): void => {
    const { parameters } = globals.cocoon as Cocoon;
    const definition = parameters.definitionURI ?? parameters['form-definition'];
    const handler = globals[parameters.function ?? ''];
    if (!definition) throw new SiteError('handleForm needs the parameter "definitionURI"');
    if (typeof handler !== 'function')
      throw new SiteError('the parameter "function" of handleForm must name a function');
    const form = new Form(definition);
    if (parameters.bindingURI) form.createBinding(parameters.bindingURI);
    handler(form);
  };
  return { ...javaStandIns(globals), Form };
};

export default library;
