import { createHash } from 'node:crypto';

const INFO_DATE = /\/(?:Creation|Mod)Date \(D:\d{14}Z\)/g;
const XMP_DATE =
  /<(xmp:(?:Create|Modify|Metadata)Date|dc:date)>(?:(?!<\/\1>)[^])*?\d{4}-\d\d-\d\dT[\d:]{8}Z[^]*?<\/\1>/g;
const FILE_ID = /\/ID \[<[0-9A-F]+> <[0-9A-F]+>\]/g;

/**
 * A PDF from FOP with `date`, or with none, in place of the time that it was made, and with an identifier that comes
 * from its content. Every replacement keeps its length, because a PDF holds the offsets of its objects.
 */
export function withFixedStamps(pdf: Buffer, date: Date | undefined): Buffer {
  const iso = date?.toISOString().slice(0, 19);
  const blank = (stamp: string): string => ' '.repeat(stamp.length);
  const dated = pdf
    .toString('latin1')
    .replace(INFO_DATE, (stamp) => (iso ? stamp.replace(/\d{14}/, iso.replace(/\D/g, '')) : blank(stamp)))
    .replace(XMP_DATE, (stamp) => (iso ? stamp.replace(/\d{4}-\d\d-\d\dT[\d:]{8}/g, iso) : blank(stamp)));
  const hash = createHash('sha512').update(dated.replace(FILE_ID, ''), 'latin1').digest('hex').toUpperCase();
  const identified = dated.replace(FILE_ID, (id) => id.replace(/(?<=<)\w+/g, (old) => hash.slice(0, old.length)));
  return Buffer.from(identified, 'latin1');
}
