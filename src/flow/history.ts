import type { Problem } from '../diagnostic/site-error.js';

/** Something that a script did or saw outside itself, with how it ended. */
export interface Effect {
  readonly label: string;
  readonly outcome: { readonly value: unknown } | { readonly problem: Problem };
}

/** What a script read of a request. A key is a letter for the kind of question, then a name. */
export type Answers = ReadonlyMap<string, readonly string[]>;

/** One request that a flow has answered. */
export interface Step {
  /** The id of the continuation that it ended at. */
  readonly id: string;
  readonly answers: Answers;
  /** Absent where they are to happen again, as under a build. */
  readonly effects?: readonly Effect[];
  /** Which of its bookmarks it ended at, from 1. Absent, it ended by sending a page. */
  readonly bookmark?: number;
}

/** A continuation: a function, and the requests that take it to where it waits. */
export interface History {
  readonly entry: string;
  readonly steps: readonly Step[];
}

/** Where continuations are kept. */
export interface Keeper {
  /** The id for `history` and one more step. `life` is in milliseconds. */
  keep(history: History, last: Omit<Step, 'id'>, life?: number): string;
  find(id: string): History | undefined;
  /** Forgets a continuation and all that came of it. */
  forget(id: string): void;
}
