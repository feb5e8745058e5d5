import type { ExternalId } from '../xml/parse.js';

const SCHEMA = new URL('../../blocks/forrest/schema/', import.meta.url).href;

/** By what its public or system identifier holds, the file that stands in for each of Forrest's DTDs. */
const STAND_INS: readonly [identifier: RegExp, file: string][] = [
  [/^-\/\/APACHE\/\/DTD Documentation V2\.0\/|(^|\/)document-v20\.dtd$/, 'document-2.dtd'],
  [/^-\/\/APACHE\/\/DTD (Documentation|FAQ|How-to|Changes|Todo|Status|Specification) V/, 'document.dtd'],
  [/(^|\/)(document|faq|howto|changes|todo|status)-v\d\da?\.dtd$/, 'document.dtd'],
  [/^-\/\/APACHE\/\/DTD (Cocoon Documentation (Book|Tab)|Skin Configuration|Contributors) V/, 'entities.ent'],
  [/(^|\/)(book-cocoon|tab-cocoon|skinconfig)-v[\d-]+\.dtd$/, 'entities.ent'],
  [/^-\/\/(APACHE\/\/ENTITIES Common Character Entity Sets|Apache Forrest\/\/ENTITIES Symbols Core) /, 'entities.ent'],
  [/^-\/\/Apache Forrest\/\/ENTITIES Skin Configuration common plugins /, 'nothing.ent'],
];

/** The file of the `forrest` block that stands in for a DTD or entity set of Forrest's. */
export function standInFor({ publicId = '', systemId }: ExternalId): string | undefined {
  const [, file] = STAND_INS.find(([identifier]) => identifier.test(publicId || systemId)) ?? [];
  return file && SCHEMA + file;
}
