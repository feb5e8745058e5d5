/*
 * A thread that makes another look at its limits in the midst of its work, and ends that work if it is told to. It
 * goes through the inspector, which opens no port and needs no signal. It connects only for a look, because Node.js
 * prints a notice if the process exits while it is connected.
 */
import { Session } from 'node:inspector/promises';
import { setTimeout } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { Look, signal, type WatchdogData } from './watchdog-signals.js';

/** In milliseconds: between readings of the process's size, the longest between looks, and the wait for an answer. */
const [PULSE, LONGEST, PATIENCE] = [5, 200, 200];
/** The growth of the process that calls for a look. */
const STEP = 24 * 2 ** 20;

const { threadId, expression, watched, look, connected } = workerData as WatchdogData;

/** Sends a command to the watched thread. `queued` settles once the thread has it, and `done` once it has answered. */
type Send = (method: string, params?: object) => { queued: Promise<unknown> | undefined; done: Promise<unknown> };

const ignore = (): void => {};

/** A session reaches the main thread only, which passes commands on to workers even while it is busy. */
async function reach(session: Session): Promise<Send | undefined> {
  if (threadId === 0)
    return (method, params) => ({ queued: undefined, done: session.post(method, params).catch(ignore) });
  let sessionId: string | undefined;
  session.on('NodeWorker.attachedToWorker', ({ params }) => {
    if (params.workerInfo.title.startsWith(`[worker ${threadId}]`)) sessionId = params.sessionId;
  });
  const answers: (() => void)[] = [];
  session.on('NodeWorker.receivedMessageFromWorker', ({ params }) => {
    answers[(JSON.parse(params.message) as { id: number }).id]?.();
  });
  await session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  if (sessionId === undefined) return undefined;
  return (method, params) => {
    const message = JSON.stringify({ id: answers.length, method, params });
    const done = new Promise<void>((resolve) => answers.push(resolve));
    return { queued: session.post('NodeWorker.sendMessageToWorker', { sessionId, message }).catch(ignore), done };
  };
}

async function lookIn(session: Session): Promise<void> {
  const send = await reach(session);
  if (!send) return;
  signal(look, Look.asked);
  // The question fails where the thread's stack is nearly full.
  do send('Runtime.evaluate', { expression, silent: true });
  while (Atomics.wait(look, 0, Look.asked, PATIENCE) === 'timed-out');
  if (Atomics.load(look, 0) !== Look.guilty) return;
  const { queued, done } = send('Runtime.terminateExecution');
  // The thread must have the command before it moves on, or that could end some later work.
  await queued;
  signal(look, Look.over);
  // Another look before then would be ended in place of the work.
  await Promise.race([done, setTimeout(50 * PATIENCE)]);
}

// Nothing else would keep this thread alive while it waits for an answer.
setInterval(() => {}, 2 ** 30);
const sleeper = new Int32Array(new SharedArrayBuffer(4));
let [least, lookedAt] = [0, 0];
for (;;) {
  if (Atomics.wait(watched, 0, 0) === 'ok') lookedAt = performance.now();
  Atomics.wait(sleeper, 0, 0, PULSE);
  const size = process.memoryUsage.rss();
  least = Math.min(least, size);
  if (size < least + STEP && performance.now() < lookedAt + LONGEST) continue;
  signal(connected, 1);
  if (Atomics.load(watched, 0) > 0) {
    const session = new Session();
    session.connectToMainThread();
    await lookIn(session);
    session.disconnect();
    [least, lookedAt] = [size, performance.now()];
  }
  signal(connected, 0);
}
