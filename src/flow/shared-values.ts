import { isDeepStrictEqual } from 'node:util';
import type { Attributes } from '../components/jx/object-model.js';
import { copy, type Globals } from './copy.js';
import type { Replay } from './replay.js';

/**
 * Values that a script shares with others, such as a session's attributes. It works on copies, so that going through
 * earlier steps again changes nothing outside, and `flush` hands on what it has changed in them.
 */
export class SharedValues implements Attributes {
  private readonly held = new Map<string, { readonly value: unknown; base: unknown }>();

  constructor(
    private readonly outside: () => Attributes,
    private readonly replay: Replay,
    private readonly globals: Globals,
  ) {}

  get(name: string): unknown {
    this.flush();
    const recorded = this.replay.effect(`get ${name}`, () => this.copy(this.outside().get(name)));
    const base = this.copy(recorded);
    if (!isDeepStrictEqual(base, this.held.get(name)?.base)) this.held.set(name, { value: this.copy(base), base });
    return this.held.get(name)?.value;
  }

  set(name: string, value: unknown): void {
    const base = this.copy(value);
    this.held.set(name, { value, base });
    this.replay.effect(`set ${name}`, () => void this.outside().set(name, this.copy(base)));
  }

  delete(name: string): void {
    this.held.delete(name);
    this.replay.effect(`delete ${name}`, () => void this.outside().delete(name));
  }

  keys(): readonly string[] {
    return this.replay.effect('names', () => [...this.outside().keys()]);
  }

  flush(): void {
    for (const [name, { value, base }] of this.held)
      if (!isDeepStrictEqual(this.copy(value), base)) this.set(name, value);
  }

  private copy(value: unknown): unknown {
    return copy(value, this.globals);
  }
}

/** As in Cocoon, a script's global variables belong to the visitor's session. Only those that hold data are kept. */
export class SessionGlobals {
  /** The data in each variable when it was last shared. Absent while the scripts load. */
  private bases: Map<string, unknown> | undefined;

  /** `session` holds an entry for each variable that has been changed. */
  constructor(
    private readonly session: SharedValues,
    private readonly globals: Globals,
  ) {}

  /** Notes the values that every visitor starts with, and takes this one's. */
  start(): void {
    this.bases = this.data();
    this.pull();
  }

  pull(): void {
    if (!this.bases) return;
    for (const name of this.session.keys()) {
      const value = this.session.get(name);
      if (!isDeepStrictEqual(value, this.bases.get(name))) this.globals[name] = copy(value, this.globals);
    }
    this.bases = this.data();
  }

  push(): void {
    const { bases } = this;
    if (!bases) return;
    this.bases = this.data();
    for (const [name, value] of this.bases)
      if (!isDeepStrictEqual(value, bases.get(name))) this.session.set(name, value);
  }

  /** Copies. One that holds more than data counts as unset, and the script keeps it. */
  private data(): Map<string, unknown> {
    const entries = Object.entries(this.globals).map(([name, value]): [string, unknown] => {
      let isData = true;
      const copied = copy(value, this.globals, () => (isData = false));
      return [name, isData ? copied : undefined];
    });
    return new Map(entries);
  }
}
