import type { Alignment, Content, TableCell } from './definition.js';
import { attributeOf, childElements, descendantElements, textOf, type Child, type Element } from '../../../xml/tree.js';
import { INK, type Frame } from './look.js';

interface Cell {
  readonly element: Element;
  readonly row: number;
  readonly column: number;
  readonly rowSpan: number;
  readonly colSpan: number;
}

const PADDING = 5;
const FONT_SIZE = 8.75;
/** A generous width for one character, in points. */
const CHARACTER = 4.9;
const MOST_COLUMNS_SPANNED = 100;

/** Lays out a table, using `blocksOf` for what its cells hold. */
export function tableOf(
  table: Element,
  frame: Frame,
  blocksOf: (nodes: readonly Child[], frame: Frame) => Content[],
): Content[] {
  const rows = childElements(table).flatMap((part) => (part.name.local === 'tr' ? part : childElements(part, 'tr')));
  const cells = placed(rows);
  const columns = cells.reduce((most, { column, colSpan }) => Math.max(most, column + colSpan), 0);
  const small = { ...frame.style, fontSize: FONT_SIZE, lineHeight: 1.2 };
  const caption = childElements(table, 'caption').flatMap(({ children }) =>
    blocksOf(children, { ...frame, style: { ...small, color: INK.muted }, gap: 4 }),
  );
  if (columns === 0) return caption;
  const widths = widthsOf(cells, columns, frame);
  const body = rows.map(() => widths.map((): TableCell => ({ text: '' })));
  for (const { element, row, column, rowSpan, colSpan } of cells) {
    const isHeader = element.name.local === 'th';
    const aligned = `${attributeOf(element, 'align')} ${/text-align:\s*\w+/.exec(attributeOf(element, 'style') ?? '')}`;
    const alignment = (/right|center/.exec(aligned)?.[0] ?? 'left') as Alignment;
    const width = widths.slice(column, column + colSpan).reduce((sum, one) => sum + one);
    const stack = blocksOf(element.children, { ...frame, width, gap: 2, style: { ...small, bold: isHeader } });
    body[row]?.splice(column, 1, { stack, rowSpan, colSpan, alignment, fillColor: isHeader ? INK.surface : undefined });
  }
  const top = cells.filter(({ row }) => row === 0);
  const hasHeader =
    rows.length > 1 && top.every(({ element, rowSpan }) => element.name.local === 'th' && rowSpan === 1);
  // pdfmake loses the end of a row that may not be broken and is longer than a page.
  const dontBreakRows = cells.every(
    ({ element, column, rowSpan }) =>
      rowSpan === 1 &&
      [...descendantElements(element)].every(({ name }) => !/^(img|pre|table|br|[oud]l)$/.test(name.local)) &&
      (textOf(element).length * CHARACTER) / (widths[column] ?? 1) + childElements(element).length < 16,
  );
  return [
    ...caption,
    {
      table: {
        widths,
        body,
        dontBreakRows,
        headerRows: Number(hasHeader),
        keepWithHeaderRows: Number(hasHeader && dontBreakRows),
      },
      layout: {
        hLineWidth: () => 0.5,
        vLineWidth: () => 0,
        hLineColor: () => INK.line,
        paddingLeft: () => PADDING,
        paddingRight: () => PADDING,
        paddingTop: () => 4.5,
        paddingBottom: () => 1,
      },
      margin: [0, 2, 0, 11],
    },
  ];
}

/** Gives each cell the first column that no span from above has taken. */
function placed(rows: readonly Element[]): Cell[] {
  const freeFrom: number[] = [];
  return rows.flatMap((tr, row) => {
    let column = 0;
    return childElements(tr).map((element) => {
      const span = (name: string, most: number): number =>
        Math.max(1, Math.min(parseInt(attributeOf(element, name) ?? '') || 1, most));
      while ((freeFrom[column] ?? 0) > row) column++;
      const cell = { element, row, column, rowSpan: span('rowspan', rows.length - row), colSpan: 0 };
      const wanted = span('colspan', MOST_COLUMNS_SPANNED);
      for (; cell.colSpan < wanted && (freeFrom[column] ?? 0) <= row; cell.colSpan++)
        freeFrom[column++] = row + cell.rowSpan;
      return cell;
    });
  });
}

/** As a browser does: each column gets room for its longest word, and the rest goes by how much text there is. */
function widthsOf(cells: readonly Cell[], columns: number, { width, sheet }: Frame): number[] {
  const needs = Array.from({ length: columns }, () => ({ least: 2 * CHARACTER, most: 2 * CHARACTER }));
  for (const { element, column, colSpan } of cells) {
    const need = needs[column];
    if (!need || colSpan > 1) continue;
    const words = textOf(element).trim().split(/\s+/);
    const longest = words.reduce((most, { length }) => Math.max(most, length), 0);
    const images = [...descendantElements(element)].map((one) => sheet.images.get(one)?.width ?? 0);
    const widest = 0.75 * images.reduce((most, one) => Math.max(most, one), 0);
    need.least = Math.max(need.least, CHARACTER * Math.min(longest + 2, 30), Math.min(widest, 100));
    need.most = Math.max(need.most, need.least, CHARACTER * Math.min(words.join(' ').length, 150), widest);
  }
  const room = Math.max(width - 2 * PADDING * columns, 2 * CHARACTER * columns);
  const least = needs.reduce((sum, need) => sum + need.least, 0);
  const most = needs.reduce((sum, need) => sum + need.most, 0);
  if (most <= room) return needs.map((need) => (need.most * room) / most);
  if (least >= room) return needs.map((need) => (need.least * room) / least);
  return needs.map((need) => need.least + ((need.most - need.least) * (room - least)) / (most - least));
}
