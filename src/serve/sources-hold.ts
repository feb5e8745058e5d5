import { isRead, type Dependency } from '../source/dependency.js';
import type { Snapshot } from '../source/snapshot.js';

/** Like `Snapshot.holds`, but for files alone: a page that shows the time has not changed for that. */
export function sourcesHold(snapshot: Snapshot): (dependency: Dependency) => boolean {
  const verdicts = new WeakMap<Dependency, boolean>();
  const holds = (dependency: Dependency): boolean => {
    if (isRead(dependency)) return dependency.kind === 'setting' || snapshot.holds(dependency);
    const verdict = verdicts.get(dependency) ?? dependency.every(holds);
    verdicts.set(dependency, verdict);
    return verdict;
  };
  return holds;
}
