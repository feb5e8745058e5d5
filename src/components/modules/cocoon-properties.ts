import { defineModule } from '../../pipeline/component.js';
import type { Sources } from '../../source/sources.js';
import { readProperties } from '../formats/properties.js';

const FOLDERS = ['context://META-INF/cocoon/properties/', 'context://WEB-INF/properties/'];

/** A value from `--define`, or else from the site's properties files, of which the last by name wins. */
export async function siteProperty(key: string, outer: Sources): Promise<string | undefined> {
  const load = async (sources: Sources): Promise<Map<string, string>> => {
    const entries: [string, string][] = [];
    for (const folder of FOLDERS) {
      for (const { uri } of (await sources.exists(folder)) ? await sources.list(folder) : []) {
        if (uri.endsWith('.properties')) entries.push(...(await readProperties(uri, sources)));
      }
    }
    return new Map(entries);
  };
  return outer.defined(key) ?? (await outer.derive('site properties', load)).get(key);
}

export default defineModule({
  summary:
    'Gives a value from `--define`, or else from the `.properties` files in `WEB-INF/properties` and ' +
    '`META-INF/cocoon/properties`.',
  get: (key, { sources }) => siteProperty(key, sources),
});
