/* Stops work that would take all of the machine's time or memory. */
import { createRequire } from 'node:module';
import { createContext, runInNewContext, Script, type Context } from 'node:vm';
import { defaultLimits, pastLimit, type Limits } from './limits.js';
import { memoryCap } from './memory-cap.js';
import { SiteError, type Problem } from './site-error.js';
import { Stopwatch } from './stopwatch.js';

/** In milliseconds. A timer takes any longer delay as none. */
const LONGEST_DELAY = 2 ** 31 - 1;
/** In milliseconds. Work that looks at the clock itself can name its line, so it gets to fail first. */
export const GRACE = 200;
/** Joining, searching and writing a text each copy it, at up to two bytes a character. */
const BYTES_PER_CHARACTER = 6;
const ALWAYS_ROOM = 16 * 2 ** 20;
const NO_ROOM =
  /invalid string length|cannot create a string longer|array buffer allocation failed|maximum size exceeded/i;
const TOO_SLOW = 'the stages and includes of the page take too long together';

/** A thread has one heap and does one thing at a time, so it has one set of limits: those of its latest request. */
let limits: Limits = defaultLimits;
let timer: { readonly context: Context; readonly script: Script } | undefined;
let timekeeper: typeof withinTime | undefined;
let room: number | undefined;
let collect: (() => void) | undefined;
let v8: typeof import('node:v8') | undefined;

export function applyLimits(latest: Limits): void {
  limits = latest;
}

/** A limit in seconds, as a timer's delay. */
export function delayOf(seconds: number): number {
  return Math.min(Math.ceil(seconds * 1000), LONGEST_DELAY);
}

/** The time that the current page has left, as a timer's delay. */
export function timeLeft(): number {
  return Math.max(1, delayOf(limits['page-time'] - Stopwatch.spent / 1000));
}

/** The refusal for work that began at `start`. It is blamed, with `what`, only if it took most of the page's time. */
export function tooLong(what: string, start: number): SiteError {
  const isCause = performance.now() - start >= limits['page-time'] * 500;
  return pastLimit(isCause ? what : TOO_SLOW, 'page-time', limits);
}

/** Fails the current page if it has passed `page-time`, or if work that began at `start` outside any page has. */
export function checkTime(what: string, start: number, given: Limits): void {
  limits = given;
  const spent = Math.max(Stopwatch.spent, performance.now() - start);
  if (spent >= limits['page-time'] * 1000) throw tooLong(what, start);
}

/** Turns the thread to a page, and fails it if its time is up. */
export function resumePage(stopwatch: Stopwatch, given: Limits): void {
  limits = given;
  stopwatch.resume();
  if (stopwatch.spent > given['page-time'] * 1000) throw pastLimit(TOO_SLOW, 'page-time', given);
}

/**
 * Runs synchronous work, and ends it wherever it stands once the page passes `page-time`; its `finally` blocks do not
 * run then. Each call starts a thread, which costs 0.1 ms, so it is not for what runs many times a page.
 */
export function withinTime<T>(what: string, work: () => T): T {
  return timekeeper ? timekeeper(what, work) : withTimer(what, work, GRACE);
}

/** Has a watchdog stand in for timers. One that rings while the watchdog interrupts is lost, and jams the inspector. */
export function keepTimeBy(keeper: typeof withinTime): void {
  timekeeper = keeper;
}

/** Ends work `grace` milliseconds after the page's time is up. */
export function withTimer<T>(what: string, work: () => T, grace: number): T {
  const { context, script } = (timer ??= { context: createContext(), script: new Script('work()') });
  const start = performance.now();
  context.work = work;
  try {
    return script.runInContext(context, {
      timeout: Math.min(timeLeft() + grace, LONGEST_DELAY),
      displayErrors: false,
    }) as T;
  } catch (error) {
    throw isTimeout(error) ? tooLong(what, start) : error;
  } finally {
    context.work = undefined;
  }
}

/** Whether `node:vm` threw an error for its timeout. The error may belong to another realm. */
function isTimeout(error: unknown): boolean {
  return (error as { code?: unknown } | null)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
}

/** Fails the page if this thread's memory, with `coming` more bytes, passes `page-memory`. */
export function checkMemory(coming = 0): void {
  const refusal = memoryRefusal(() => coming);
  if (refusal) throw refusal;
}

/**
 * The refusal if `coming` more bytes pass `page-memory`, or what Node.js or the system allows. Bytes that may
 * only come are a `reserve`, which may pass `page-memory` by a tenth: at its default that still stays under 1 GB.
 */
export function memoryRefusal(coming: () => number, reserve = (): number => 0): SiteError | undefined {
  if (!shortage(coming(), reserve(), 0)) return undefined;
  // Garbage does not count.
  collectGarbage();
  // Without the margin, work just below the limit would collect at every look.
  const short = shortage(coming(), reserve(), 0.1);
  if (!short) return undefined;
  const error = tooLarge();
  if (short === 'limit') return error;
  const megabytes = Math.round(memoryCap().bytes / 2 ** 20);
  const hint =
    short === 'heap'
      ? 'Node.js allows less than that here; raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES'
      : `all threads together have only ${megabytes} MB here; allow more, or give one page all of it with --jobs 1`;
  return SiteError.of({ ...error.problem, hint });
}

export function tooLarge(): SiteError {
  return pastLimit('the page needs too much memory', 'page-memory', limits);
}

function shortage(coming: number, reserve: number, margin: number): 'limit' | 'heap' | 'system' | undefined {
  const {
    heap_size_limit: heapLimit,
    used_heap_size: heap,
    external_memory: buffers,
  } = heapTools().getHeapStatistics();
  const needed = (heap + buffers + coming) / (1 - margin);
  const withReserve = needed + reserve / (1 - margin);
  if (needed > limits['page-memory'] || withReserve > 1.1 * limits['page-memory']) return 'limit';
  if (withReserve > 0.75 * heapLimit) return 'heap';
  // Collecting needs room in proportion to the heap. It also makes the largest thread the first to give up.
  const cap = memoryCap();
  return cap.used() + coming + reserve + (heap + buffers) * (0.15 + margin) > 0.92 * cap.bytes ? 'system' : undefined;
}

/**
 * What must be free for the steps that nothing can interrupt. A large array or text grows by a copy that is up to
 * twice as large, and collecting garbage needs a part of the whole.
 */
export function headroom(): number {
  const factor = (name: string): number => (/^(new_)?large_object_space$/.test(name) ? 2 : 0.15);
  const spaces = heapTools().getHeapSpaceStatistics();
  return spaces.reduce((sum, space) => sum + factor(space.space_name) * space.space_used_size, 0);
}

/** Gives back to the system what this thread no longer uses. Node.js offers no plainer way. */
export function collectGarbage(): void {
  if (!collect) heapTools().setFlagsFromString('--expose-gc');
  (collect ??= runInNewContext('gc') as () => void)();
}

function heapTools(): typeof import('node:v8') {
  return (v8 ??= createRequire(import.meta.url)('node:v8') as typeof import('node:v8'));
}

/** The same problem, but a refusal for `page-memory` if it is that V8 has no room for a value. */
export function asRefusal(problem: Problem): Problem {
  return NO_ROOM.test(problem.message) ? { ...problem, ...tooLarge().problem, location: problem.location } : problem;
}

/** Gives a joined text, if there is room for it. V8 joins without copying, so a text can double until it is first read. */
export function checkedText(text: string): string {
  const bytes = text.length * BYTES_PER_CHARACTER;
  if (bytes > limits['page-memory']) throw pastLimit('a text grows too long', 'page-memory', limits);
  if (bytes < ALWAYS_ROOM) return text;
  // Node.js or the system may allow less than the limit.
  room ??= 0.75 * Math.min(heapTools().getHeapStatistics().heap_size_limit, memoryCap().bytes);
  if (bytes > room) checkMemory(bytes);
  return text;
}
