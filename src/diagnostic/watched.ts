/* Holds code that never looks at its limits to them all the same: saxon-js, SQLite, scripts and some parsers. */
import type { Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { threadId, Worker } from 'node:worker_threads';
import { GRACE, headroom, keepTimeBy, memoryRefusal, timeLeft, tooLong, withTimer } from './runaway.js';
import { placing, type SiteError } from './site-error.js';
import { Look, signal, type WatchdogData } from './watchdog-signals.js';

/** Work under watch. Its methods are called in the midst of whatever the thread does. */
export interface Suspect {
  /** Whether it is what runs at the place where `here` was made. */
  isAt(here: Error): boolean;
  /** The refusal, if it has passed a limit. */
  judge(): SiteError | undefined;
  /** Takes its refusal, and says whether the code that runs may be ended where it stands. */
  refuse(refusal: SiteError): boolean;
}

/** In milliseconds. A timer still ends the work this much later, should the watchdog not get through. */
const LAST_RESORT = 10_000;
/** In milliseconds. */
const LONGEST_LOOK = 500;
const DEEPEST_STACK = 200;
/** In characters. A parser may take a thousand bytes for each, so a shorter text is not worth a thread. */
const LONG_TEXT = 500_000;

const suspects: Suspect[] = [];
const cell = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));
const [watched, look, connected] = [cell(), cell(), cell()];
/** The inspector evaluates text, which can name only what is global. */
const key = `cocoon ${Math.random()}`;
const HOOKS = `globalThis[Symbol.for('${key}')]`;
/** V8 remembers what each evaluated text has called until a full collection, so that must not be what holds a page's trees. */
const hooks = { answerLook, run: () => job?.() };
let job: (() => void) | undefined;
/** Absent until the first work, and `null` where Node.js has no inspector or may start no thread. */
let session: Session | null | undefined;

/** It takes some 50 ms to wake, in which a text can double to any length, so start it early where that is possible. */
export function startWatchdog(): void {
  if (session === undefined) session = connect();
}

function connect(): Session | null {
  try {
    const inspector = createRequire(import.meta.url)('node:inspector') as typeof import('node:inspector');
    const own = new inspector.Session();
    own.connect();
    Object.defineProperty(globalThis, Symbol.for(key), { value: hooks });
    const workerData: WatchdogData = { threadId, expression: `${HOOKS}.answerLook()`, watched, look, connected };
    // With the options of this process it would load the same hooks and agents. The sizes count against `ulimit`.
    const resourceLimits = { codeRangeSizeMb: 4, stackSizeMb: 1, maxYoungGenerationSizeMb: 2 };
    const options = { workerData, execArgv: [], env: {}, resourceLimits };
    const watchdog = new Worker(new URL('watchdog.js', import.meta.url), options);
    watchdog.unref();
    watchdog.on('error', (error) => {
      session = null;
      process.emitWarning(`page-memory cannot be watched: ${error.message}`);
    });
    // Whoever listens to every new worker's messages makes it keep the process alive again.
    watchdog.on('online', () => watchdog.unref());
    process.on('exit', () => {
      Atomics.store(watched, 0, 0);
      Atomics.wait(connected, 0, 1, LONGEST_LOOK);
    });
    keepTimeBy(underWatch);
    return own;
  } catch {
    return null;
  }
}

/** Puts work under watch until the function that it gives is called. */
export function watch(suspect: Suspect): () => void {
  startWatchdog();
  signal(watched, suspects.push(suspect));
  return () => {
    if (suspects.includes(suspect)) suspects.splice(suspects.indexOf(suspect), 1);
    Atomics.store(watched, 0, suspects.length);
  };
}

/** As `withinTime`, but it also ends the work once it passes `page-memory`. `coming` is what it may soon add. */
export function withinLimits<T>(what: string, work: () => T, coming = (): number => 0): T {
  startWatchdog();
  return underWatch(what, work, () => memoryRefusal(coming, headroom));
}

function underWatch<T>(what: string, work: () => T, tooLarge?: () => SiteError | undefined): T {
  if (!session) return withTimer(what, work, GRACE);
  if (job) return work();
  const start = performance.now();
  const deadline = start + timeLeft() + GRACE;
  let outcome: { value: T } | { error: unknown } | undefined;
  let refusal: SiteError | undefined;
  let isUnderWay = false;
  const release = watch({
    isAt: () => isUnderWay && !refusal,
    judge: () => (performance.now() > deadline ? tooLong(what, start) : tooLarge?.()),
    refuse: (error) => ((refusal = error), true),
  });
  job = () => {
    isUnderWay = true;
    try {
      outcome = { value: withTimer(what, work, LAST_RESORT) };
    } catch (error) {
      outcome = { error };
    }
    isUnderWay = false;
    // If it was refused in its last step, the end is still to come, and must not fall on later work.
    if (refusal) for (const since = performance.now(); performance.now() < since + LONGEST_LOOK;);
  };
  try {
    // What the inspector ends unwinds as far as the inspector's own call, and no further.
    session.post('Runtime.evaluate', { expression: `${HOOKS}.run()` });
  } finally {
    isUnderWay = false;
    job = undefined;
    release();
  }
  if (refusal) throw refusal;
  if (outcome && 'value' in outcome) return outcome.value;
  throw outcome ? outcome.error : new Error('a debugger has ended the work');
}

/** Runs another package's parser on the text of `uri`, under watch if the text is long. */
export function parsedWithinLimits<T>(text: string, uri: string, parse: () => T): T {
  if (text.length < LONG_TEXT) return parse();
  return placing({ uri })(() => withinLimits('the source takes too long to parse', parse));
}

function answerLook(): void {
  if (Atomics.load(look, 0) !== Look.asked) return;
  const { stackTraceLimit } = Error;
  let mustEnd = false;
  try {
    // A refusal made here has the stack of the interrupted code, and so its line.
    Error.stackTraceLimit = DEEPEST_STACK;
    const here = new Error();
    const suspect = suspects.findLast((one) => one.isAt(here));
    const refusal = suspect?.judge();
    mustEnd = !!suspect && !!refusal && suspect.refuse(refusal);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    signal(look, mustEnd ? Look.guilty : Look.over);
  }
  Atomics.wait(look, 0, Look.guilty);
}
