// The part of pdfmake's document definition that is used here. Its published types would bring the browser's globals
// into the whole program.

export type Alignment = 'left' | 'center' | 'right';

export interface Style {
  font?: string;
  fontSize?: number;
  lineHeight?: number;
  color?: string;
  bold?: boolean;
  italics?: boolean;
  sup?: boolean;
  sub?: boolean;
  decoration?: 'underline' | 'lineThrough';
  alignment?: Alignment;
  preserveLeadingSpaces?: boolean;
}

export interface Run extends Style {
  text: string;
  link?: string;
  linkToDestination?: string;
}

interface Block extends Style {
  /** Left, top, right and bottom. */
  margin?: readonly [number, number, number, number];
  marginLeft?: number;
  marginBottom?: number;
  width?: number | 'auto';
}

export interface Paragraph extends Block {
  text: string | Run[];
  id?: string;
}

export type TableCell = Content & { rowSpan?: number; colSpan?: number; fillColor?: string };

interface Table {
  widths: (number | '*')[];
  body: TableCell[][];
  headerRows?: number;
  keepWithHeaderRows?: number;
  dontBreakRows?: boolean;
}

export type Content =
  | Paragraph
  | (Block &
      (
        | { stack: Content[]; unbreakable?: boolean }
        | { columns: Content[]; columnGap?: number }
        | { ul: Content[] }
        | { ol: Content[]; start: number }
        | { image: string }
        | { canvas: Record<string, string | number>[] }
        | { table: Table; layout: Record<string, (at: number) => string | number> }
      ));

export interface Definition {
  content: Content[];
  pageSize: { width: number; height: number };
  pageMargins: Block['margin'];
  defaultStyle: Style;
  language?: string;
  info: Record<string, string | Date>;
  header(page: number): Content;
  footer(page: number, pages: number): Content;
}
