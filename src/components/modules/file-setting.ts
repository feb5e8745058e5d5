import { SiteError } from '../../diagnostic/site-error.js';
import type { Context } from '../../pipeline/component.js';
import { attributeOf, locationOf, originOf } from '../../xml/tree.js';
import { declared, withModuleValues } from '../request/declared.js';

/** The URI that a module's `<file src/>` names, which may itself hold `{module:key}`. */
export async function declaredFile(context: Context): Promise<string> {
  const { config, sources } = context;
  const file = declared(context, 'file').at(-1);
  const written = file && attributeOf(file, 'src');
  if (!file || written === undefined) {
    throw new SiteError('this input module needs a <file src="…"/> in its declaration', {
      location: config && locationOf(config),
    });
  }
  const src = await withModuleValues(written, context);
  // Wherever a cocoon.xconf lies, its paths start at the site's folder.
  return sources.resolve(src, originOf(file).endsWith('.xconf') ? sources.context : originOf(file));
}
