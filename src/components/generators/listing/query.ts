import { SiteError } from '../../../diagnostic/site-error.js';
import type { Context } from '../../../pipeline/component.js';
import { optional, text } from '../../../pipeline/params.js';
import { readProperties } from '../../../source/properties.js';
import type { Sources } from '../../../source/sources.js';
import { addCopy } from '../../../xml/copying.js';
import { nameOf } from '../../../xml/name.js';
import { rootElement, type Document } from '../../../xml/tree.js';
import { compileXPath } from '../../../xpath/index.js';
import { regexp } from '../../formats/regexp-param.js';
import { listingParams, type Attributes, type Item, type Vocabulary } from './walk.js';

export const queryParams = {
  ...listingParams,
  xpath: optional(text('What to take from each XML file, starting at its root element.')),
  xmlFiles: regexp('Picks the XML files by their name.', '\\.xml$'),
  nsmapping: optional(
    text('A file of `prefix=namespace` lines for `xpath`. A parameter named `xmlns:prefix` binds a prefix too.'),
  ),
};

/** A vocabulary that adds to each XML file an `xpath` element, with the nodes that `query` selects in the file. */
export async function querying(
  vocabulary: Vocabulary,
  query: string | undefined,
  { params, parameters, sources }: Context<typeof queryParams>,
  identify?: (file: Item) => Attributes,
): Promise<Vocabulary> {
  if (!query) return vocabulary;
  const mapping = params.nsmapping ? await readProperties(params.nsmapping, sources) : [];
  const namespaces = new Map([...mapping].map(([prefix, uri]) => [prefix, uri.trim()]));
  for (const [name, uri] of Object.entries(parameters))
    if (name.startsWith('xmlns:')) namespaces.set(name.slice(6), uri);
  const xpath = compileXPath(query, { namespaces });
  const holder = nameOf(`${vocabulary.file.prefix}:xpath`, vocabulary.file.uri);
  return {
    ...vocabulary,
    async describe(file, out) {
      const document = params.xmlFiles.test(file.name) ? await parsed(file.uri, sources) : undefined;
      if (!document) return;
      out.element(holder, { ...identify?.(file), query }, () => {
        for (const node of xpath.nodes(rootElement(document) ?? document)) addCopy(out, node, { foreign: true });
      });
    },
  };
}

async function parsed(uri: string, sources: Sources): Promise<Document | undefined> {
  try {
    return await sources.xml(uri);
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    sources.warn({ location: { uri }, ...error.problem, message: `listed without its content: ${error.message}` });
    return undefined;
  }
}
