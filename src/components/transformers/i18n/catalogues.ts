import { SiteError } from '../../../diagnostic/site-error.js';
import { didYouMean } from '../../../diagnostic/suggest.js';
import type { Context } from '../../../pipeline/component.js';
import { optional, text } from '../../../pipeline/params.js';
import type { Sources } from '../../../source/sources.js';
import { escapePath, splitPath } from '../../../source/uri.js';
import { attributeOf, childElements, derivedFrom, rootElement, textOf } from '../../../xml/tree.js';
import type { Document, Element } from '../../../xml/tree.js';
import { neededAttribute } from '../../formats/vocabulary.js';
import { declared, withModuleValues } from '../../request/declared.js';
import type { Locale } from '../../request/locale.js';

export const catalogueParams = {
  'default-catalogue-id': optional(text('The declared catalogue to use where a text names none.')),
  'catalogue-name': text('The name of the catalogue where the declaration has no `catalogues`.', 'messages'),
  'catalogue-location': text('The folder of that catalogue.', 'translations'),
};

/** The `message` element for a key, in the catalogue with an id or else in the default one. */
export type Lookup = (key: string, catalogue?: string) => Element | undefined;

type Messages = ReadonlyMap<string, Element>;

/** Reads every declared catalogue for a locale. */
export async function loadCatalogues(context: Context<typeof catalogueParams>, locale: Locale): Promise<Lookup> {
  const { params, sources } = context;
  const [list] = declared(context, 'catalogues');
  const catalogues = new Map<string, Messages[]>();
  if (!list) catalogues.set('', await load(params['catalogue-name'], [params['catalogue-location']], locale, sources));
  for (const element of list ? childElements(list, 'catalogue') : []) {
    const nested = childElements(element, 'location').map((location) => textOf(location).trim());
    const written = [
      neededAttribute(element, 'name'),
      ...(nested.length > 0 ? nested : [neededAttribute(element, 'location')]),
    ];
    const [name = '', ...folders] = await Promise.all(written.map((one) => withModuleValues(one, context)));
    catalogues.set(neededAttribute(element, 'id'), await load(name, folders, locale, sources));
  }
  const usual = list ? params['default-catalogue-id'] || neededAttribute(list, 'default') : '';
  if (!catalogues.has(usual)) {
    throw new SiteError(`no catalogue has the id "${usual}"${didYouMean(usual, catalogues.keys())}`, {
      hint: `the ids declared are ${[...catalogues.keys()].join(', ')}`,
    });
  }
  return (key, id = usual) =>
    catalogues
      .get(id)
      ?.find((messages) => messages.has(key))
      ?.get(key);
}

/** The files of one catalogue in the order that they are searched: each folder for `_de_CH`, then for `_de`, then bare. */
async function load(name: string, folders: readonly string[], locale: Locale, sources: Sources): Promise<Messages[]> {
  const parts = [locale.language, locale.country, locale.variant].filter((part) => /^\w+$/.test(part));
  const found: Messages[] = [];
  for (let length = parts.length; length >= 0; length--) {
    const file = escapePath(`${[name, ...parts.slice(0, length)].join('_')}.xml`);
    for (const [path, query] of folders.map(splitPath)) {
      try {
        found.push(derivedFrom(await sources.xml(`${(path || '.').replace(/\/?$/, '/')}${file}${query}`), messagesOf));
      } catch (error) {
        if (!(error instanceof SiteError)) throw error;
        const message = `a catalogue is left out: ${error.message}`;
        if (error.problem.status !== 404) sources.warn({ ...error.problem, message });
      }
    }
  }
  return found;
}

function messagesOf(catalogue: Document): Messages {
  const messages = childElements(rootElement(catalogue) ?? catalogue, 'message');
  return new Map(messages.map((message) => [attributeOf(message, 'key') ?? neededAttribute(message, 'key'), message]));
}
