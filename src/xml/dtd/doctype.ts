import { createHash } from 'node:crypto';
import { SiteError, type Location } from '../../diagnostic/site-error.js';
import { locationIn } from '../encoding.js';
import type { ExternalId, ParseOptions } from '../parse-options.js';
import type { Doctype } from '../tree.js';
import { parseDoctype } from './declaration.js';
import { Declarations, Dtd } from './dtd.js';
import { NO_ENTITIES, placed, readDeclarationFile } from './external.js';
import { SubsetReader } from './subset-reader.js';

const KEYWORD = '<!DOCTYPE';

/** Reads a document's DTD, given what follows `<!DOCTYPE` and where that keyword stands. */
export function readDoctype(text: string, location: Location, options: ParseOptions): { doctype: Doctype; dtd: Dtd } {
  const head = parseDoctype(text);
  const subset = text.slice(head?.end).trimEnd();
  if (!head || (subset !== '' && !subset.endsWith(']'))) {
    throw new SiteError('the <!DOCTYPE> declaration is malformed', {
      location,
      hint: 'it looks like <!DOCTYPE name SYSTEM "file.dtd"> or <!DOCTYPE name PUBLIC "identifier" "file.dtd">',
    });
  }
  const dtd = new Dtd();
  const share = (id: ExternalId): Declarations => sharedFile(id, dtd, options);
  if (subset !== '') {
    const start = locationIn(KEYWORD + text, KEYWORD.length + head.end + 1, location);
    new SubsetReader(dtd, { text: subset.slice(1, -1), start }, options, share).read();
  }
  const { ids } = head;
  const here = (): Location => location;
  if (ids) dtd.parts.push(placed(here, () => share({ ...ids, base: options.uri })));
  return { doctype: { name: head.name, ...ids }, dtd };
}

/**
 * The declarations of an external file, read once for all the documents that cannot make it differ. Only parameter
 * entities can. Those that a document has itself referred to are usually its own affair, such as a list of its
 * figures, so the file is first tried without them.
 */
function sharedFile(id: ExternalId, dtd: Dtd, options: ParseOptions): Declarations {
  const own = dtd.parts.filter((part) => part.digest === undefined);
  const spent = new Set(own.flatMap((part) => [...part.used]));
  const hidden = own.flatMap((part) => [...part.parameters.keys()]).filter((name) => spent.has(name));
  if (hidden.length > 0) {
    try {
      const others = dtd.parts.map((part) => (part.digest === undefined ? without(part, spent) : part));
      const file = remembered(id, others, options);
      if (!hidden.some((name) => file.used.has(name))) return file;
    } catch (error) {
      // It may have failed for want of the hidden entities.
      if (!(error instanceof SiteError)) throw error;
    }
  }
  return remembered(id, dtd.parts, options);
}

function without({ parameters, unread }: Declarations, hidden: ReadonlySet<string>): Declarations {
  const part = new Declarations();
  part.unread = unread;
  for (const [name, entity] of parameters) if (!hidden.has(name)) part.parameters.set(name, entity);
  return part;
}

function remembered(id: ExternalId, before: readonly Declarations[], options: ParseOptions): Declarations {
  const { entities = NO_ENTITIES } = options;
  const dtd = new Dtd();
  dtd.parts.push(...before.filter((part) => part.parameters.size > 0 || part.unread));
  const inputs = dtd.parts.map((part) => part.digest ?? digestOf(part));
  const key = ['dtd', entities.locate(id), id.publicId !== undefined, ...inputs].join(' ');
  return entities.remember(key, () => {
    const file = readDeclarationFile(id, entities);
    const part = file ? new SubsetReader(dtd, file, options).read() : new Declarations();
    part.unread ||= !file;
    part.digest = digestOf(part);
    return part;
  });
}

/** An external entity counts by its folder, so that documents side by side agree. */
function digestOf({ parameters, unread }: Declarations): string {
  const byFolder = (key: string, value: unknown): unknown =>
    key === 'base' && typeof value === 'string' ? value.slice(0, value.lastIndexOf('/')) : value;
  return createHash('sha256')
    .update(JSON.stringify([unread, ...parameters], byFolder))
    .digest('base64');
}
