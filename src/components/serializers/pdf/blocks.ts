import type { Content, Paragraph, Style } from './definition.js';
import { attributeOf, childElements, textOf, type Child, type Element } from '../../../xml/tree.js';
import { classesOf, colourOf, INK, type Frame } from './look.js';
import { tableOf } from './table.js';
import { isUnseen, textBlock } from './text.js';

const BLOCK =
  /^(h[1-6r]|p|pre|[oud]l|li|d[dt]|table|div|section|article|aside|main|header|footer|nav|blockquote|figure|figcaption|details|summary|address|center|form|fieldset|body|html)$/;
const HEADING_SIZES = [24, 15.5, 12, 10.5, 10, 10];
const GAP = 7;
const INDENT = 16;
const TALLEST_IMAGE = 560;
/** By element or class. */
const STYLES = new Map<string, Style>([
  ['dt', { bold: true }],
  ['summary', { bold: true }],
  ['admonition-title', { bold: true }],
  ['subtitle', { fontSize: 12, color: INK.muted }],
  ['abstract', { fontSize: 12, color: INK.muted }],
  ['byline', { fontSize: 9, color: INK.muted }],
  ['footnotes', { fontSize: 8.5, color: INK.muted }],
  ['figcaption', { fontSize: 8.5, color: INK.muted }],
  ['figure', { alignment: 'center' }],
  ['center', { alignment: 'center' }],
]);

/** Lays out nodes as blocks, each run of inline nodes being a paragraph. */
export function blocksOf(nodes: readonly Child[], frame: Frame): Content[] {
  const blocks: Content[] = [];
  let inline: Child[] = [];
  /** The headings at the end of `blocks`, which must not be the last thing on a page. */
  let leading = 0;
  const add = (made: Content[], source: readonly Child[]): void => {
    const [first] = source;
    const isHeading = first?.kind === 'element' && /^(h[1-6]|dt)$/.test(first.name.local);
    const [opening, ...rest] = made;
    if (!opening) return;
    if (leading > 0 && !isHeading && source.reduce((sum, node) => sum + linesOf(node, frame), 0) < 18) {
      blocks.push({ stack: [...blocks.splice(-leading), opening], unbreakable: true }, ...rest);
    } else {
      for (const block of made) blocks.push(block);
    }
    leading = isHeading ? Math.min(leading + 1, 3) : 0;
  };
  const flush = (): void => {
    const text = textBlock(inline, frame);
    if (text) add([{ ...text, marginBottom: frame.gap ?? GAP }], inline);
    inline = [];
  };
  const visit = (node: Child): void => {
    if (node.kind !== 'element' || !isBlock(node, frame)) return void inline.push(node);
    flush();
    if (isUnseen(node)) return;
    frame.sheet.destinations.note(node);
    const isPlain = /^(div|section)$/.test(node.name.local) && classesOf(node).length === 0;
    if (!isPlain) return add(blockOf(node, frame), [node]);
    node.children.forEach(visit);
    flush();
  };
  nodes.forEach(visit);
  flush();
  return blocks;
}

/** A line of text cannot hold an image, so whatever holds one is a block too. */
function isBlock(element: Element, frame: Frame): boolean {
  if (BLOCK.test(element.name.local) || frame.sheet.images.has(element)) return true;
  return element.children.some((child) => child.kind === 'element' && isBlock(child, frame));
}

/** No fewer than the lines that a node takes: pdfmake cuts off what may not be broken and is longer than a page. */
function linesOf(node: Child, frame: Frame): number {
  if (node.kind === 'text') return (7 * node.value.length) / frame.width;
  if (node.kind !== 'element') return 0;
  const { local } = node.name;
  const own =
    local === 'img'
      ? 99
      : local === 'pre'
        ? textOf(node).split('\n').length
        : Number(local === 'br' || BLOCK.test(local));
  const lines = node.children.reduce((sum, child) => sum + linesOf(child, frame), own);
  return local === 'tr' ? 1.5 + 2 * lines : lines;
}

function blockOf(element: Element, outer: Frame): Content[] {
  const { local } = element.name;
  const classes = classesOf(element);
  const style = Object.assign({}, outer.style, ...[local, ...classes].map((name) => STYLES.get(name))) as Style;
  const frame = { ...outer, style, ...((local === 'dt' || classes.includes('admonition-title')) && { gap: 2 }) };
  const inside = (narrower: number, changes: Style = {}): Content[] =>
    blocksOf(element.children, {
      ...frame,
      width: Math.max(60, frame.width - narrower),
      style: { ...style, ...changes },
    });
  if (/^h[1-6]$/.test(local)) return headingOf(element, frame);
  if (classes.includes('admonition'))
    return [panel(admonitionOf(element, frame), { bar: colourOf(element) ?? INK.blue })];
  switch (local) {
    case 'img':
      return imageOf(element, frame);
    case 'pre':
      return codeOf(element, frame);
    case 'table':
      return tableOf(element, frame, blocksOf);
    case 'ul':
    case 'ol':
      return listOf(element, frame);
    case 'dd':
      return [{ stack: inside(INDENT), marginLeft: INDENT }];
    case 'blockquote':
      return [panel(inside(24, { color: INK.muted }), { bar: INK.line, fill: 'white' })];
    case 'hr':
      return [rule(frame, INK.line)];
    default:
      return classes.includes('footnotes') ? [rule(frame, INK.line), ...inside(0)] : inside(0);
  }
}

function headingOf(element: Element, frame: Frame): Content[] {
  const level = Number(element.name.local.slice(1));
  const outlineText = textOf(element).replace(/\s+/g, ' ').trim();
  const outlineParentId = frame.sheet.destinations.heading(level);
  const style = { ...frame.style, bold: true, color: INK.strong, fontSize: HEADING_SIZES[level - 1], lineHeight: 1.1 };
  const text = textBlock(element.children, { ...frame, style });
  const outline = { outline: true, outlineText, outlineParentId, outlineExpanded: level === 1 };
  const margin: Paragraph['margin'] = level === 1 ? [0, 6, 0, 12] : [0, level === 2 ? 15 : 9, 0, 6];
  return text ? [{ ...text, ...outline, margin }] : [];
}

function admonitionOf(element: Element, frame: Frame): Content[] {
  const inner = { ...frame, width: Math.max(60, frame.width - 24), gap: GAP };
  const title = childElements(element).filter((child) => classesOf(child).includes('admonition-title'));
  const rest = element.children.filter((child) => !title.includes(child as Element));
  const color = colourOf(element) ?? INK.blue;
  return [...blocksOf(title, { ...inner, style: { ...frame.style, color } }), ...blocksOf(rest, inner)];
}

function codeOf(element: Element, frame: Frame): Content[] {
  const style = {
    font: 'code',
    fontSize: 8,
    lineHeight: 1.25,
    preserveLeadingSpaces: true,
    alignment: 'left',
  } as const;
  const code = textBlock(element.children, { ...frame, style }, true);
  const title = attributeOf(element, 'data-title');
  const caption: Content[] = title ? [{ text: title, ...style, bold: true, color: INK.muted, marginBottom: 4 }] : [];
  return code ? [panel([...caption, { ...code, ...style, marginBottom: 5 }], { width: frame.width - 20 })] : [];
}

/** A shaded box, which may have a bar at its side. Only a table's cell can carry a background across pages. */
function panel(stack: Content[], look: { bar?: string; fill?: string; width?: number }): Content {
  return {
    table: { widths: [look.width ?? '*'], body: [[{ stack }]] },
    layout: {
      hLineWidth: () => 0,
      vLineWidth: (at) => (at === 0 && look.bar ? 2.5 : 0),
      vLineColor: () => look.bar ?? '',
      fillColor: () => look.fill ?? INK.surface,
      paddingLeft: () => 10,
      paddingRight: () => 10,
      paddingTop: () => 8,
      paddingBottom: () => 1,
    },
    margin: [0, 1, 0, 10],
  };
}

function listOf(list: Element, frame: Frame): Content[] {
  const inner = { ...frame, width: Math.max(60, frame.width - INDENT - 8), gap: 3 };
  const items = childElements(list).map((item) => ({ stack: blocksOf([item], inner) }));
  const look = {
    markerColor: INK.muted,
    fontSize: frame.style.fontSize ?? 10,
    marginLeft: 4,
    marginBottom: frame.gap ? 0 : 5,
  };
  if (items.length === 0) return [];
  return [
    list.name.local === 'ul'
      ? { ul: items, ...look }
      : { ol: items, start: Number(attributeOf(list, 'start')) || 1, ...look },
  ];
}

function imageOf(element: Element, { sheet, width: room, style }: Frame): Content[] {
  const picture = sheet.images.get(element);
  if (!picture) return [];
  const points = 0.75 * (Number(attributeOf(element, 'width')) || picture.width);
  const width = Math.min(Math.abs(points), room, (TALLEST_IMAGE * picture.width) / picture.height);
  return [{ image: picture.dataUrl, width, alignment: style.alignment, margin: [0, 2, 0, GAP] }];
}

function rule({ width }: Frame, lineColor: string): Content {
  return {
    canvas: [{ type: 'line', x1: 0, y1: 0, x2: width, y2: 0, lineWidth: 0.5, lineColor }],
    margin: [0, 10, 0, 10],
  };
}
