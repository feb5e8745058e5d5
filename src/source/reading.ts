import type { Limits } from '../diagnostic/limits.js';
import { resumePage } from '../diagnostic/runaway.js';
import type { Problem } from '../diagnostic/site-error.js';
import type { Session } from './session.js';
import { displayUri, resolveUri } from './uri.js';

/** The part of a door that never waits: URIs, settings and warnings. */
export class Reading {
  constructor(readonly session: Session) {}

  get base(): string {
    return this.session.base;
  }

  get context(): string {
    return this.session.world.context;
  }

  get limits(): Limits {
    return this.session.world.limits;
  }

  resolve(reference: string, base = this.base): string {
    return resolveUri(reference, base, this.context);
  }

  display(uri: string): string {
    return displayUri(uri, this.context);
  }

  /** Counts what follows as this page's time, and fails the page if it has none left. */
  resume(): void {
    resumePage(this.session.stopwatch, this.limits);
  }

  warn(problem: Problem): void {
    this.session.recorder.warn(problem);
  }

  setting(name: string): string | undefined {
    const { recorder, snapshot } = this.session;
    recorder.read(snapshot.look('setting', name));
    return snapshot.setting(name);
  }

  defined(name: string): string | undefined {
    return this.setting(`define:${name}`);
  }

  volatile(): void {
    this.setting('moment');
  }

  epoch(): Date | undefined {
    const seconds = this.setting('epoch');
    return seconds === undefined ? undefined : new Date(Number(seconds) * 1000);
  }

  clock(): Date {
    const epoch = this.epoch();
    if (epoch) return epoch;
    this.volatile();
    return new Date(this.session.snapshot.moment.time);
  }
}
