/** About 150 MB of trees, counted in nodes. */
const BUDGET = 1_200_000;
const TRIAL = { least: 6, most: 256, weight: 400_000, regained: 8 };
const REMEMBERED_KEYS = 20_000;

/** Values by key, oldest first, with their total weight. */
class Shelf<T> {
  readonly items = new Map<string, { value: T; weight: number }>();
  weight = 0;

  add(key: string, item: { value: T; weight: number }): void {
    this.items.set(key, item);
    this.weight += item.weight;
  }

  take(key: string): { value: T; weight: number } | undefined {
    const item = this.items.get(key);
    if (item) this.weight -= item.weight;
    this.items.delete(key);
    return item;
  }

  dropOldest(): string {
    const [key = ''] = this.items.keys();
    this.take(key);
    return key;
  }
}

/**
 * Results kept between pages, within a budget. Most trees serve one page, and holding them makes the garbage collector
 * copy them, so a tree is kept on trial until it is asked for again. The trial shortens while trees leave it unused.
 */
export class Memory<T> {
  private readonly kept = new Shelf<T>();
  private readonly trial = new Shelf<T>();
  private trialLength = TRIAL.most;
  /** The keys that left the trial unused. One that comes back is kept at once. */
  private readonly dropped = new Set<string>();

  get(key: string): T | undefined {
    const item = this.kept.take(key) ?? this.trial.take(key);
    if (item) this.keep(key, item);
    return item?.value;
  }

  set(key: string, value: T, weight: number, onTrial: boolean): void {
    const known = this.kept.take(key) ?? this.trial.take(key);
    const returned = this.dropped.delete(key);
    if (returned) this.trialLength = Math.min(TRIAL.most, this.trialLength + TRIAL.regained);
    if (known || returned || !onTrial) return this.keep(key, { value, weight });
    const { trial } = this;
    trial.add(key, { value, weight });
    while (trial.items.size > this.trialLength || (trial.weight > TRIAL.weight && trial.items.size > TRIAL.least)) {
      if (this.dropped.size >= REMEMBERED_KEYS) this.dropped.clear();
      this.dropped.add(trial.dropOldest());
      this.trialLength = Math.max(TRIAL.least, this.trialLength - 0.5);
    }
  }

  private keep(key: string, item: { value: T; weight: number }): void {
    // One huge source must not push out the stylesheets that every page needs.
    this.kept.add(key, { value: item.value, weight: Math.min(item.weight, BUDGET / 3) });
    while (this.kept.weight > BUDGET) this.kept.dropOldest();
  }
}
