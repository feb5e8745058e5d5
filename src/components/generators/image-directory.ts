import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { xmlText } from '../formats/xml-text.js';
import { listFolder, listingParams, withFacts, type Attributes } from './listing/walk.js';

export default defineGenerator({
  summary:
    'Lists a folder as `directory` does, with the `width` and `height` of each GIF, JPEG and PNG, and a JPEG’s `comment`.',
  params: listingParams,
  generate: (context) => listFolder(srcOf(context), context, withFacts(context.sources, imageFacts)),
});

function imageFacts(bytes: Buffer): Attributes | undefined {
  if (bytes.length < 24) return undefined;
  const start = bytes.toString('latin1', 0, 4);
  if (start === 'GIF8') return { width: bytes.readUInt16LE(6), height: bytes.readUInt16LE(8) };
  if (start === '\x89PNG') return { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) };
  return start.startsWith('\xff\xd8') ? jpegFacts(bytes) : undefined;
}

const [COMMENT, SCAN, FILL] = [0xfe, 0xda, 0xff];
/** The markers from C0 to CF start a frame, except those for tables and extensions. */
const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

function jpegFacts(bytes: Buffer): Attributes | undefined {
  let size: Attributes | undefined;
  let comment: string | undefined;
  for (let at = 2; at + 9 <= bytes.length && bytes[at] === FILL && bytes[at + 1] !== SCAN;) {
    const marker = bytes.readUInt8(at + 1);
    const end = marker === FILL ? at + 1 : at + 2 + bytes.readUInt16BE(at + 2);
    if (isFrame(marker)) size ??= { width: bytes.readUInt16BE(at + 7), height: bytes.readUInt16BE(at + 5) };
    if (marker === COMMENT) comment ??= xmlText(bytes.toString('utf8', at + 4, end)).trimEnd();
    at = end;
  }
  return size && { ...size, comment };
}
