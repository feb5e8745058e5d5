// The order of Java's default collator, which Xalan sorts with. It is spelt out because ICU's differs on punctuation.

/** Characters that decide the order, from first to last. All others follow by code point. */
const PRIMARY =
  '_¯,;:!¡?¿/.´`^¨~·¸\'"«»()[]{}§¶©®@¤฿¢₡₢$₫€₣₤₥₦₧£₨₪₩¥*\\&#%+±÷×<=>¬|¦°µ0123456789¼½¾abcdðefghijklmnopqrstuvwxyz';

/** Spaces, accents and dashes only break ties, in this order; the other accents come last among the accents. */
const SPACES = ' \u00A0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u3000\uFEFF\r\t\n\f\v';
const ACCENTS = [
  0x301, 0x300, 0x306, 0x302, 0x30c, 0x30a, 0x30d, 0x308, 0x30b, 0x303, 0x307, 0x304, 0x337, 0x327, 0x328,
];
const DASHES = '-\u00AD\u2010\u2011\u2012\u2013\u2014\u2015\u2212';
const LIGATURES: Readonly<Record<string, string>> = { æ: 'ae', œ: 'oe', ß: 'ss', þ: 'th' };

/** What a character adds to each of the three levels of a key. */
type Weights = readonly [primary: string, secondary: string, tertiary: string];

const weights = new Map<string, Weights>();
const code = String.fromCharCode;

function tieBreak(character: string): number | undefined {
  const point = character.charCodeAt(0);
  if (SPACES.includes(character)) return 2 + SPACES.indexOf(character);
  if (ACCENTS.includes(point)) return 100 + ACCENTS.indexOf(point);
  if (point >= 0x300 && point <= 0x361) return point;
  return DASHES.includes(character) ? 0x400 + DASHES.indexOf(character) : undefined;
}

function weigh(character: string): Weights {
  const secondary = tieBreak(character);
  if (secondary !== undefined) return ['', code(secondary), '\x01'];
  const [base = '', ...accents] = character.normalize('NFD');
  const lower = base.toLowerCase();
  const letters = [...(LIGATURES[lower] ?? lower)];
  if (!letters.every((letter) => PRIMARY.includes(letter))) return [`\uFFFF${character}`, '\x01', '\x01'];
  const marks = accents.map((accent) => code(tieBreak(accent) ?? 0x3ff)).join('');
  return [
    letters.map((letter) => code(1 + PRIMARY.indexOf(letter))).join(''),
    '\x01'.repeat(letters.length) + marks,
    (lower === base ? '\x01' : '\x02') + (letters.length > 1 ? '\x03' : ''),
  ];
}

/** A string whose order by code unit is the dictionary order of `text`. */
export function collationKey(text: string, upperFirst: boolean): string {
  let [primary, secondary, tertiary] = ['', '', ''];
  for (const character of text) {
    let weight = weights.get(character);
    if (!weight) weights.set(character, (weight = weigh(character)));
    primary += weight[0];
    secondary += weight[1];
    tertiary += weight[2];
  }
  return `${primary}\0${secondary}\0${upperFirst ? tertiary.replaceAll('\x01', '\x04') : tertiary}`;
}
