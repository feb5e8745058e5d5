import { SiteError } from '../../diagnostic/site-error.js';
import { message, type Message } from '../messages.js';
import { Group } from './containers.js';
import { Widget } from './widget.js';

/** A row has its repeater's definition for the sake of its children, but none of the rules, listeners or state. */
export class Row extends Group {
  override get id(): string {
    return String(this.parent?.children.indexOf(this));
  }

  protected override created(): void {}

  protected override check(): true {
    return true;
  }
}

/** Rows of the same widgets. Only actions and scripts change their number: a request's `size` is never read. */
export class Repeater extends Widget {
  readonly minSize = this.definition.count('min-size', 0);
  readonly maxSize = this.definition.count('max-size', Infinity);
  private readonly rows: Row[] = [];

  override get children(): readonly Row[] {
    return this.rows;
  }

  get size(): number {
    return this.rows.length;
  }

  /** A row's id is its place, so asking each row for it would search the list once for each. */
  override getChild(id: unknown): Row | null {
    return /^(0|[1-9]\d*)$/.test(String(id)) ? (this.rows[Number(String(id))] ?? null) : null;
  }

  override initialize(): void {
    // Reading them now reports their faults, and reads their sources, even if no row is ever added.
    void this.definition.children;
    this.pad();
    this.fire('on-create');
  }

  /** Adds rows up to the initial size. */
  pad(): void {
    while (this.size < this.definition.count('initial-size', this.minSize)) this.addRow();
  }

  getSize(): number {
    return this.size;
  }

  getRow(index: number): Row {
    const row = this.rows[index];
    if (!row) throw new SiteError(`the repeater "${this.fullName}" has no row ${index}: its size is ${this.size}`);
    return row;
  }

  getWidget(index: number, id: string): Widget | null {
    return this.getRow(index).getChild(id);
  }

  indexOf(row: Row): number {
    return this.rows.indexOf(row);
  }

  addRow(index = this.size): Row {
    const row = new Row(this.definition, this);
    row.state = 'active';
    this.rows.splice(index, 0, row);
    row.initialize();
    this.modified('Row added', this.indexOf(row));
    return row;
  }

  removeRow(index: number): void {
    this.getRow(index);
    this.modified('Row deleting', index);
    this.rows.splice(index, 1);
    this.modified('Row deleted', index);
  }

  /** A move past either end does nothing. */
  moveRow(from: number, to: number): void {
    const row = this.getRow(from);
    if (to < 0 || to >= this.size) return;
    this.rows.splice(from, 1);
    this.rows.splice(to, 0, row);
    this.modified('Rows rearranged', -1);
  }

  moveRowLeft(index: number): void {
    this.moveRow(index, index - 1);
  }

  moveRowRight(index: number): void {
    this.moveRow(index, index + 1);
  }

  clear(): void {
    this.modified('Rows clearing', -1);
    this.rows.length = 0;
    this.modified('Rows cleared', -1);
  }

  protected override check(): Message | undefined {
    const { size, minSize, maxSize } = this;
    if (size >= minSize && size <= maxSize) return undefined;
    return maxSize === Infinity
      ? message('repeater.min-size', minSize)
      : message('repeater.cardinality', minSize, maxSize);
  }

  /** Listeners hear at once, while the row's number still holds. */
  private modified(action: string, row: number): void {
    this.fail(undefined);
    this.tell('on-repeater-modified', { action, row });
  }
}
