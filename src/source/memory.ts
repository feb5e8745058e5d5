/** About 150 MB of trees, counted in nodes. */
const BUDGET = 1_200_000;
/** The trial's first, least and greatest weight, and the number of trees that it holds whatever they weigh. */
const TRIAL = { first: 30_000, least: 2000, most: 400_000, trees: 3 };
const REMEMBERED_KEYS = 20_000;

interface Slot<T> {
  value: T | undefined;
  readonly weight: number;
  /** Whether it has been asked for since it was shelved. */
  used: boolean;
}

/** Values by key, oldest first, with their total weight. */
class Shelf<T> {
  readonly slots = new Map<string, Slot<T>>();
  weight = 0;

  add(key: string, slot: Slot<T>): void {
    this.slots.set(key, slot);
    this.weight += slot.weight;
  }

  take(key: string): Slot<T> | undefined {
    const slot = this.slots.get(key);
    if (!slot) return undefined;
    this.weight -= slot.weight;
    this.slots.delete(key);
    return slot;
  }

  /** Drops the oldest value that is not in use. Those before it go to the back, as if they were new. */
  dropOldest(): string {
    for (const [key, slot] of this.slots) {
      this.take(key);
      if (!slot.used) {
        // A map's outgrown tables point at their slots until a full collection, and would keep every tree until then.
        slot.value = undefined;
        return key;
      }
      slot.used = false;
      this.add(key, slot);
    }
    return '';
  }
}

/**
 * Results kept between pages, within a budget. Most trees serve one page, and holding them makes the garbage collector
 * copy them, so a tree is kept on trial until it is asked for again. The trial shortens while trees leave it unused.
 */
export class Memory<T> {
  private readonly kept = new Shelf<T>();
  private readonly trial = new Shelf<T>();
  private trialWeight = TRIAL.first;
  /** The keys that left the trial unused. One that comes back is kept at once. */
  private readonly dropped = new Set<string>();

  get(key: string): T | undefined {
    const kept = this.kept.slots.get(key);
    if (kept) {
      kept.used = true;
      return kept.value;
    }
    const slot = this.trial.take(key);
    if (slot) this.keep(key, slot);
    return slot?.value;
  }

  set(key: string, value: T, weight: number, onTrial: boolean): void {
    // One huge source must not push out the stylesheets that every page needs.
    const slot = { value, weight: Math.min(weight + 20, BUDGET / 3), used: false };
    const known = this.kept.take(key) ?? this.trial.take(key);
    const returned = this.dropped.delete(key);
    if (returned) this.trialWeight = Math.min(TRIAL.most, this.trialWeight + 2 * slot.weight);
    if (known || returned || !onTrial) return this.keep(key, slot);
    const { trial } = this;
    trial.add(key, slot);
    while (trial.weight > this.trialWeight && trial.slots.size > TRIAL.trees) {
      if (this.dropped.size >= REMEMBERED_KEYS) this.dropped.clear();
      const before = trial.weight;
      this.dropped.add(trial.dropOldest());
      this.trialWeight = Math.max(TRIAL.least, this.trialWeight - (before - trial.weight) / 2);
    }
  }

  private keep(key: string, slot: Slot<T>): void {
    const { kept } = this;
    while (kept.weight + slot.weight > BUDGET) kept.dropOldest();
    kept.add(key, slot);
  }
}
