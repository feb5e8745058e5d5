import { isUtf8 } from 'node:buffer';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { pastLimit } from '../../diagnostic/limits.js';
import { problemOf, SiteError } from '../../diagnostic/site-error.js';
import { defineProtocol } from '../../pipeline/component.js';
import type { Sources } from '../../source/sources.js';
import { decodeLoosely, splitPath } from '../../source/uri.js';
import { bufferOf } from '../../xml/charset.js';

interface Archive {
  readonly zip: ZipFile;
  readonly files: Map<string, Entry>;
  /** By a folder's path, the kind of each name in it. Archives need not list their folders. */
  readonly folders: Map<string, Map<string, 'file' | 'folder'>>;
}

const openZip = promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer);

export default defineProtocol({
  summary: 'Gives a file or a folder inside a ZIP archive, as in `zip:data/book.odt!/content.xml`. `jar:` is the same.',
  async load(uri, { sources }) {
    const [, reference, inside] = /^\w+:(.+)!(\/.*)$/s.exec(uri) ?? [];
    if (reference === undefined || inside === undefined) {
      throw new SiteError(`"${uri}" needs "!/" between the archive and the path inside it`);
    }
    const archiveUri = sources.resolve(reference);
    const shown = sources.display(archiveUri);
    const path = normalized(decodeLoosely(splitPath(inside)[0]));
    try {
      const { zip, files, folders } = await sources.derive(`zip ${archiveUri}`, (door) =>
        readArchive(archiveUri, door),
      );
      const [entry, folder] = [files.get(path), folders.get(path)];
      if (!entry) return folder && { kind: 'folder', entries: [...folder].map(([name, kind]) => ({ name, kind })) };
      if (entry.uncompressedSize > sources.limits['archive-expansion']) {
        throw pastLimit(`"${path}" in "${shown}" is too large to unpack`, 'archive-expansion', sources.limits);
      }
      return { kind: 'bytes', body: await unpack(zip, entry), modified: modifiedOf(entry, sources) };
    } catch (error) {
      const { message, status, hint } = problemOf(error);
      if (status === 404) return undefined;
      if (status !== undefined || hint !== undefined) throw error;
      throw new SiteError(`cannot read "${path}" from the archive "${shown}": ${message}`);
    }
  },
});

function normalized(path: string): string {
  return path
    .split(/[/\\]/)
    .filter((segment) => segment !== '' && segment !== '.')
    .join('/');
}

async function readArchive(uri: string, sources: Sources): Promise<Archive> {
  const zip = await openZip(bufferOf(await sources.bytes(uri)), { decodeStrings: false });
  const { files, folders }: Omit<Archive, 'zip'> = { files: new Map(), folders: new Map([['', new Map()]]) };
  zip.on('entry', (entry: Entry) => {
    // Many tools write UTF-8 names without setting the flag for it.
    const name = entry.fileNameRaw.toString(isUtf8(entry.fileNameRaw) ? 'utf8' : 'latin1');
    const segments = normalized(name).split('/');
    if (segments.includes('..') || segments[0] === '') return;
    segments.forEach((segment, at) => {
      const path = segments.slice(0, at + 1).join('/');
      const kind = at < segments.length - 1 || name.endsWith('/') ? 'folder' : 'file';
      folders.get(segments.slice(0, at).join('/'))?.set(segment, kind);
      if (kind === 'file') files.set(path, entry);
      else if (!folders.has(path)) folders.set(path, new Map());
    });
  });
  await once(zip, 'end');
  return { zip, files, folders };
}

/** The stream fails as soon as it passes the size that the entry declares, so that size can be trusted. */
async function unpack(zip: ZipFile, entry: Entry): Promise<Buffer> {
  const open = promisify<Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip));
  const body = await buffer(await open(entry));
  if (crc32(body) !== entry.crc32) throw new Error('it is damaged');
  return body;
}

/** An entry's time has no zone, and is read as UTC. */
function modifiedOf({ lastModFileDate: day, lastModFileTime: time }: Entry, sources: Sources): number {
  const written = Date.UTC(
    1980 + (day >> 9),
    ((day >> 5) & 15) - 1,
    day & 31,
    time >> 11,
    (time >> 5) & 63,
    (time & 31) * 2,
  );
  return Math.min(written, sources.epoch()?.getTime() ?? Infinity);
}
