import { readFileSync } from 'node:fs';
import { defaultLimits, type Limits } from '../diagnostic/limits.js';
import { errorCode, SiteError, type Location } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';

/* Checks on the values of settings, whether they come from a flag, a settings file or a program. */

export function checkedCount(name: string, value: string | number, location?: Location): number {
  const count = Number(value);
  if (Number.isSafeInteger(count) && count >= 1) return count;
  throw new SiteError(`${name} is "${value}", but must be a whole number from 1`, { location });
}

export function checkedLimits(given: Readonly<Record<string, string | number>>, location?: Location): Partial<Limits> {
  const names = Object.keys(defaultLimits);
  const entries = Object.entries(given).map(([name, value]) => {
    if (names.includes(name)) return [name, checkedCount(`the limit ${name}`, value, location)] as const;
    throw new SiteError(`no limit is named "${name}"${didYouMean(name, names)}`, {
      location,
      hint: `the limits are ${names.join(', ')}`,
    });
  });
  return Object.fromEntries(entries);
}

/** Whether a value of `--allow` names a host, and not a folder. */
export function isOrigin(allowed: string): boolean {
  return /^https?:\/\//i.test(allowed);
}

export function readSettingsFile(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const cause = errorCode(error) === 'ENOENT' ? 'there is no such file' : (error as Error).message;
    throw new SiteError(`cannot read "${path}": ${cause}`);
  }
}
