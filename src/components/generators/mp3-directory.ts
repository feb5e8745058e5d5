import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { xmlText } from '../formats/xml-text.js';
import { listFolder, listingParams, withFacts, type Attributes } from './listing/walk.js';

export default defineGenerator({
  summary:
    'Lists a folder as `directory` does, with each MP3’s `frequency`, `mode` and `bitrate`, and the fields of its ID3v1 tag.',
  params: listingParams,
  generate(context) {
    const vocabulary = withFacts(context.sources, (bytes) => ({ ...frameFacts(bytes), ...tagFacts(bytes) }));
    return listFolder(srcOf(context), context, vocabulary);
  },
});

const MODES = ['Stereo', 'Joint stereo', 'Dual channel', 'Single channel'];
/** Of MPEG 1. MPEG 2 has half of each, and MPEG 2.5 a quarter. */
const FREQUENCIES = [44100, 48000, 32000];
/** In kbit/s from index 1, for layers I, II and III. */
const MPEG_1_RATES = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const LOW_RATES = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG_2_RATES = [[32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256], LOW_RATES, LOW_RATES];

/** What the first frame says, which follows any ID3v2 tag and its padding. */
function frameFacts(bytes: Buffer): Attributes {
  const hasTag = bytes.toString('latin1', 0, 3) === 'ID3';
  let at = hasTag ? 10 + bytes.subarray(6, 10).reduce((size, byte) => size * 128 + byte, 0) : 0;
  while (bytes[at] === 0) at++;
  if (at + 4 > bytes.length) return {};
  const header = bytes.readUInt32BE(at);
  const bits = (shift: number, count: number): number => (header >>> shift) & ((1 << count) - 1);
  const [version, mode, base] = [bits(19, 2), bits(6, 2), FREQUENCIES[bits(10, 2)]];
  const rates = (version === 3 ? MPEG_1_RATES : MPEG_2_RATES)[3 - bits(17, 2)];
  if (bits(21, 11) !== 0x7ff || version === 1 || !base || !rates) return {};
  const frequency = base / (version === 0 ? 4 : 4 - version);
  const facts = { frequency: (frequency / 1000).toString().replace(/^\d+$/, '$&.0'), mode: MODES[mode] };
  const fixedRate = bits(12, 4) === 0 ? 'free format' : (rates[bits(12, 4) - 1] ?? 'forbidden');
  const xing = at + 4 + (version === 3 ? (mode === 3 ? 17 : 32) : mode === 3 ? 9 : 17);
  if (xing + 12 > bytes.length || bytes.toString('latin1', xing, xing + 4) !== 'Xing') {
    return { ...facts, bitrate: fixedRate };
  }
  const frames = bytes.readUInt32BE(xing + 4) & 1 ? bytes.readUInt32BE(xing + 8) : 0;
  const seconds = (frames * (version === 3 ? 1152 : 576)) / frequency;
  return { ...facts, 'variable-rate': 'yes', bitrate: frames ? Math.floor(bytes.length / 125 / seconds) : fixedRate };
}

function tagFacts(bytes: Buffer): Attributes {
  const tag = bytes.subarray(-128);
  if (tag.length < 128 || tag.toString('latin1', 0, 3) !== 'TAG') return {};
  const field = (start: number, end: number): string | undefined =>
    xmlText(tag.toString('latin1', start, end).split('\0')[0] ?? '').trim() || undefined;
  const code = (at: number): number | undefined => (tag.readInt8(at) > 0 ? tag[at] : undefined);
  return {
    title: field(3, 33),
    artist: field(33, 63),
    album: field(63, 93),
    year: field(93, 97),
    comment: field(97, 126),
    track: code(126),
    genre: code(127),
  };
}
