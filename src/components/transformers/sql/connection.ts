import { SiteError } from '../../../diagnostic/site-error.js';
import { didYouMean } from '../../../diagnostic/suggest.js';
import { CONFIGURATIONS } from '../../../source/properties.js';
import type { Sources } from '../../../source/sources.js';
import { attributeOf, childElements, descendantElements, textOf } from '../../../xml/tree.js';

/** The URI of the SQLite file that a `dburl` names. The rest of another driver's URL may hold a password. */
export function databaseUri(url: string, sources: Sources, base?: string): string {
  const [, driver = 'sqlite', path = url] = /^jdbc:(\w+):(.*)$/s.exec(url) ?? [];
  if (driver === 'sqlite') return sources.resolve(path, base);
  throw new SiteError(`the database is one of ${driver}, but only SQLite can be used`, {
    hint: 'export it to a SQLite file in the site, and name that as jdbc:sqlite:FILE',
  });
}

/** The URI of the SQLite file of a `datasources/jdbc` in `cocoon.xconf`. */
export async function datasourceUri(name: string, sources: Sources): Promise<string> {
  const urls = new Map<string, string>();
  for (const configuration of CONFIGURATIONS) {
    if (!(await sources.exists(configuration))) continue;
    for (const element of descendantElements(await sources.xml(configuration))) {
      if (element.parent.name.local !== 'datasources') continue;
      urls.set(attributeOf(element, 'name') ?? '', childElements(element, 'dburl').map(textOf).join('').trim());
    }
  }
  const url = urls.get(name);
  if (url !== undefined) return databaseUri(url, sources, sources.context);
  throw new SiteError(`no connection is named "${name}"${didYouMean(name, urls.keys())}`, {
    hint: `add <datasources><jdbc name="${name}"><dburl>jdbc:sqlite:FILE</dburl></jdbc></datasources> to cocoon.xconf`,
  });
}
