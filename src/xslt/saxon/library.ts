import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { Collator } from './collator.js';
import type { SaxonJs } from './types.js';

const require = createRequire(import.meta.url);

/** Where saxon-js's idea of the present comes from. */
export const present = { time: (): number => 0 };

/** Dates as on a machine set to UTC. `new Date()` asks for the time only when it is read, as most never are. */
class UtcDate extends Date {
  private readonly now: boolean;

  constructor(time?: number) {
    super(time ?? 0);
    this.now = time === undefined;
  }

  override getTime(): number {
    return this.now ? present.time() : super.getTime();
  }

  override getTimezoneOffset(): number {
    return 0;
  }
}

/**
 * Runs the installed file, as `require` would, but with nothing through which it could reach the disk, the network or
 * the console, and with a clock and locale that are the same on every machine.
 */
function load(): SaxonJs {
  const filename = require.resolve('saxon-js');
  const module = { exports: {} };
  const ignore = (): void => {};
  const scope = {
    module,
    require: (name: string): unknown => (['path', 'stream', 'url', 'util'].includes(name) ? require(name) : {}),
    console: { log: ignore, warn: ignore, error: ignore },
    Date: UtcDate,
    Intl: { Collator },
    // It assigns these two without declaring them.
    abstractNode: undefined,
    HostPlatform: undefined,
  };
  const { stackTraceLimit } = Error;
  compileFunction(readFileSync(filename, 'utf8'), Object.keys(scope), { filename })(...Object.values(scope));
  Error.stackTraceLimit = stackTraceLimit;
  return module.exports as SaxonJs;
}

export const saxon = load();
export const { XS, XError, XdmMap } = saxon;
export const { Iter, Expr, Push: Instructions, DomUtils } = saxon.internals;
