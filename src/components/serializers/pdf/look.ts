import type { Style } from './definition.js';
import { attributeOf, type Element } from '../../../xml/tree.js';
import type { Destinations } from './destinations.js';
import type { Picture } from './images.js';

/** What all of one document shares. */
export interface Sheet {
  readonly accent: string;
  readonly destinations: Destinations;
  readonly images: ReadonlyMap<Element, Picture>;
}

/** Where content is set. */
export interface Frame {
  readonly sheet: Sheet;
  /** In points. */
  readonly width: number;
  readonly style: Style;
  /** The space under a paragraph, where it is not the usual. */
  readonly gap?: number;
}

export const INK = {
  strong: '#12151c',
  text: '#262b36',
  muted: '#5b6373',
  line: '#d9dde5',
  surface: '#f5f6f8',
  blue: '#1559b7',
  green: '#146c3a',
  amber: '#8a5200',
  red: '#b4233a',
  violet: '#7535c4',
  teal: '#0b6a75',
};

/** The colours of Prism's tokens and of admonitions, by class. */
const COLOURS = new Map(
  Object.entries({
    [INK.muted]: 'comment prolog doctype cdata punctuation output',
    [INK.violet]: 'keyword atrule important fixme',
    [INK.blue]: 'tag function selector key property note info',
    [INK.green]: 'string char attr-value inserted tip',
    [INK.amber]: 'number boolean constant symbol attr-name entity variable warning',
    [INK.teal]: 'class-name builtin regex annotation',
    [INK.red]: 'deleted caution danger',
  }).flatMap(([colour, names]) => names.split(' ').map((name) => [name, colour] as const)),
);

export function classesOf(element: Element): string[] {
  return attributeOf(element, 'class')?.split(/\s+/) ?? [];
}

export function colourOf(element: Element): string | undefined {
  return classesOf(element).flatMap((name) => COLOURS.get(name) ?? [])[0];
}

/** A colour written in hex, darkened if need be until it can be read on paper. */
export function accentOf(colour: string): string {
  const digits = /^#([\da-f]{3}|[\da-f]{6})$/i.exec(colour.trim())?.[1] ?? '4f46e5';
  const channels = Buffer.from(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 'hex');
  const [red = 0, green = 0, blue = 0] = channels;
  const scale = Math.min(1, 105 / (0.3 * red + 0.59 * green + 0.11 * blue));
  return `#${Buffer.from(channels.map((channel) => channel * scale)).toString('hex')}`;
}
