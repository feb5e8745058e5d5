import { crc32 } from 'node:zlib';
import { deflateSync } from 'fflate';

/*
 * fflate's own archives would not do. `zipSync` puts names that are numbers first and writes local times, and its
 * streams put each size after the content, where Java cannot read that of an entry that is not compressed.
 */

export interface ZipEntry {
  readonly name: string;
  readonly content: Uint8Array;
  readonly isCompressed: boolean;
}

/** The sections of PKWARE's APPNOTE.TXT that describe these are 4.3.7, 4.3.12 and 4.3.16. */
const [LOCAL_HEADER, CENTRAL_HEADER, END] = [0x04034b50, 0x02014b50, 0x06054b50];
const [VERSION, UTF_8, STORED, DEFLATED] = [20, 0x800, 0, 8];
const [EARLIEST, LATEST] = [Date.UTC(1980, 0, 1, 12), Date.UTC(2107, 11, 31)];

/** An archive with its entries in the order given, each dated `time` in UTC, as far as the format reaches. */
export function zipArchive(entries: readonly ZipEntry[], time: number): Uint8Array {
  const stamp = dosTime(new Date(Math.min(Math.max(EARLIEST, time), LATEST)));
  const files: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const { name: written, content, isCompressed } of entries) {
    const name = Buffer.from(written);
    // Node's zlib gives other bytes on other processors.
    const data = isCompressed ? deflateSync(content, { level: 6 }) : content;
    const facts = Buffer.concat([
      numbers(2, VERSION, name.length === written.length ? 0 : UTF_8, isCompressed ? DEFLATED : STORED, ...stamp),
      numbers(4, crc32(content), data.length, content.length),
      numbers(2, name.length, 0),
    ]);
    const file = Buffer.concat([numbers(4, LOCAL_HEADER), facts, name, data]);
    files.push(file);
    directory.push(
      numbers(4, CENTRAL_HEADER),
      numbers(2, VERSION),
      facts,
      numbers(2, 0, 0, 0),
      numbers(4, 0, offset),
      name,
    );
    offset += file.length;
  }
  const [listing, count] = [Buffer.concat(directory), entries.length];
  const end = [numbers(4, END), numbers(2, 0, 0, count, count), numbers(4, listing.length, offset), numbers(2, 0)];
  return Buffer.concat([...files, listing, ...end]);
}

function dosTime(date: Date): [time: number, day: number] {
  return [
    (date.getUTCHours() << 11) | (date.getUTCMinutes() << 5) | (date.getUTCSeconds() >> 1),
    ((date.getUTCFullYear() - 1980) << 9) | ((date.getUTCMonth() + 1) << 5) | date.getUTCDate(),
  ];
}

/** Little-endian numbers of `size` bytes each. */
function numbers(size: 2 | 4, ...values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(size * values.length);
  values.forEach((value, index) => bytes.writeUIntLE(value, index * size, size));
  return bytes;
}
