import { located, SiteError, type Location } from '../../diagnostic/site-error.js';
import { decodeXml, locationIn } from '../encoding.js';
import type { Entities, ExternalId } from '../parse-options.js';

/** The text of an external DTD or entity, after its declaration, and where that starts. */
export interface ExternalText {
  readonly text: string;
  readonly start: Location;
}

/** For a parser that is given no way to other sources. */
export const NO_ENTITIES: Entities = {
  locate: ({ systemId, base }) => (URL.canParse(systemId, base) ? new URL(systemId, base).href : systemId),
  read: () => 'remote',
  remember: (_, make) => make(),
};

/** Places a failure to find or read a file at the reference to it. */
export function placed<T>(here: () => Location, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw error instanceof SiteError ? located(error, here()) : error;
  }
}

export function readExternal(id: ExternalId, entities: Entities): ExternalText | 'missing' | 'remote' {
  const uri = entities.locate(id);
  // An empty system identifier, which leaves it all to a catalog, would name the declaring file itself.
  if (id.systemId === '' && uri === id.base) return 'missing';
  const bytes = entities.read(uri);
  if (typeof bytes === 'string') return bytes;
  const text = decodeXml(bytes, uri).replace(/\r\n?/g, '\n');
  const skip = /^<\?xml\s[^>]*\?>/.exec(text)?.[0].length ?? 0;
  return { text: text.slice(skip), start: locationIn(text, skip, { uri }) };
}

/** Reads a file of declarations. Documents can do without a remote one, or a missing one with a public identifier. */
export function readDeclarationFile(id: ExternalId, entities: Entities): ExternalText | undefined {
  const found = readExternal(id, entities);
  if (typeof found !== 'string') return found;
  if (found === 'remote' || id.publicId !== undefined) return undefined;
  throw new SiteError(`the DTD file "${id.systemId}" does not exist`, {
    hint: 'correct its path, which is relative to the file that names it, or remove the reference',
  });
}
