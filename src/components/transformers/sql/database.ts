import { createRequire } from 'node:module';
import type { Database as Connection, SqlJsStatic } from 'sql.js';
import { pastLimit } from '../../../diagnostic/limits.js';
import { memoryCap } from '../../../diagnostic/memory-cap.js';
import { tooLarge } from '../../../diagnostic/runaway.js';
import { SiteError } from '../../../diagnostic/site-error.js';
import { withinLimits } from '../../../diagnostic/watched.js';
import type { Context } from '../../../pipeline/component.js';
import { optionalPackage } from '../../../pipeline/optional-package.js';
import { visitorOf } from '../../../pipeline/visitor.js';
import { save } from '../../writing/save.js';
import { versionOf } from '../../writing/version.js';
import type { Statement, Value } from './statement.js';

/** A loader of a SQLite that shares no memory with any earlier one. */
function freshSqlite(): (sources: Context['sources']) => Promise<SqlJsStatic> {
  return optionalPackage('sql.js', 'the sql transformer', async () => {
    const require = createRequire(import.meta.url);
    delete require.cache[require.resolve('sql.js')];
    return (require('sql.js') as () => Promise<SqlJsStatic>)();
  });
}

/** The SQLite that pages share, and the most that it may allocate, which can never be raised. */
let shared: { readonly load: ReturnType<typeof freshSqlite>; readonly heapLimit: number } | undefined;
/** SQLite never gives memory back, so it is replaced after a page that made it grow by this much. */
const MOST_GROWTH = 64 * 2 ** 20;

/** SQL that may give another result each time. */
const UNSTEADY = /\b(?:current_(?:date|time|timestamp)\b|random(?:blob)?\s*\()|'now'/i;
/** What a value takes in a tree besides its text, in bytes. */
const CELL_SIZE = 128;

export interface Rows {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (Value | bigint)[])[];
}

/** SQLite has refused a statement. */
export class SqlError extends Error {}

/** A private copy of a SQLite file in memory. Only `commit` changes the file. */
export class Database {
  private size = 0;
  private mayHaveChanged = false;
  private wasStopped = false;
  private readonly memoryBefore = process.memoryUsage().external;

  private constructor(
    private readonly connection: Connection,
    private readonly uri: string,
    /** Absent while there is no file. */
    private readonly version: string | undefined,
    private readonly context: Context,
  ) {}

  static async open(uri: string, context: Context): Promise<Database> {
    const { sources } = context;
    const [bytes, version] = await sources.derive(`sqlite ${uri}`, async (inner) => {
      const log = `${uri}-wal`;
      if (uri.startsWith('file:') && (await inner.exists(log)) && (await inner.bytes(log)).length > 0) {
        const hint = 'close the program that has it open, or run "PRAGMA wal_checkpoint(TRUNCATE)" there';
        throw new SiteError(`the database "${inner.display(uri)}" has changes that are still in its -wal file`, {
          hint,
        });
      }
      const content = (await inner.exists(uri)) ? await inner.bytes(uri) : undefined;
      return [content, content && versionOf(content)] as const;
    });
    // Nothing can interrupt the making of one value, and reading it makes a copy.
    const heapLimit = Math.floor(Math.min(sources.limits['page-memory'], 0.75 * memoryCap().bytes) / 2);
    if (shared?.heapLimit !== heapLimit) shared = { load: freshSqlite(), heapLimit };
    // It writes into the array that it is given, which other pages share.
    const connection = new (await shared.load(sources)).Database(bytes && new Uint8Array(bytes));
    connection.exec(`pragma hard_heap_limit = ${heapLimit}`);
    return new Database(connection, uri, version, context);
  }

  /** The rows of the last statement; for one that selects nothing, how many rows it changed. */
  run(statement: Statement): Rows {
    try {
      // An aggregate that meets the heap limit goes on to its last row, so the watchdog has to come first.
      return withinLimits(
        'the query does not end',
        () => this.execute(statement),
        () => 3 * this.growth(),
      );
    } catch (error) {
      // SQLite may have been stopped halfway through changing its own memory.
      this.wasStopped = error instanceof SiteError && /^page-/.test(error.problem.limit ?? '');
      if (this.wasStopped) shared = undefined;
      throw error;
    }
  }

  private execute({ sql, values }: Statement): Rows {
    const { connection, context } = this;
    if (UNSTEADY.test(sql)) context.sources.volatile();
    let result: Rows = { columns: [], rows: [] };
    try {
      for (const statement of connection.iterateStatements(sql)) {
        const columns = statement.getColumnNames();
        const rows: Rows['rows'][number][] = [];
        const before = this.changes();
        statement.bind(values);
        // The declarations lack the option that keeps large integers exact.
        const next = statement.get.bind(statement) as (params: null, options: object) => Rows['rows'][number];
        while (statement.step()) rows.push(this.counted(next(null, { useBigInt: true })));
        this.mayHaveChanged ||= columns.length === 0 || this.changes() > 0;
        const changed = this.changes() > before ? connection.getRowsModified() : 0;
        result = columns.length > 0 ? { columns, rows } : { columns: ['returncode'], rows: [[changed]] };
      }
    } catch (error) {
      if (error instanceof SiteError) throw error;
      const message = error instanceof Error ? error.message : String(error);
      if (['out of memory', 'string or blob too big'].includes(message)) throw tooLarge();
      const absent = this.version ? '' : ` (there is no file "${context.sources.display(this.uri)}")`;
      throw new SqlError(message + absent);
    }
    return result;
  }

  /** Saves what has changed. Where nothing may be written, `create table if not exists` is let pass. */
  async commit(): Promise<void> {
    if (!this.mayHaveChanged) return;
    const visitor = visitorOf(this.context.request);
    if (this.changes() === 0 && (!visitor || visitor.refusal)) return;
    const bytes = this.connection.export();
    if (bytes.length === 0 || versionOf(bytes) === this.version) return;
    await save(this.uri, bytes, this.context, { version: this.version ?? versionOf(undefined) });
  }

  close(): void {
    if (!this.wasStopped) this.connection.close();
    if (this.growth() > MOST_GROWTH) shared = undefined;
  }

  private growth(): number {
    return Math.max(0, process.memoryUsage().external - this.memoryBefore);
  }

  private changes(): number {
    return Number(this.connection.exec('select total_changes()')[0]?.values[0]?.[0]);
  }

  private counted<Row extends Rows['rows'][number]>(row: Row): Row {
    const { limits } = this.context.sources;
    for (const value of row)
      this.size += CELL_SIZE + (typeof value === 'string' || value instanceof Uint8Array ? value.length : 0);
    if (this.size > limits['source-size']) throw pastLimit('the queries give too many rows', 'source-size', limits);
    return row;
  }
}
