import { createHash, hash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

const LENGTH = 22;

/** A short name for content: 132 bits of its SHA-256. */
export function digest(content: Uint8Array | string): string {
  return hash('sha256', content, 'base64url').slice(0, LENGTH);
}

/** A text for a file of the cache, with a first line by which damage shows. */
export function sealed(text: string): string {
  return `${digest(text)}\n${text}`;
}

/** The text that was `sealed`, unless it is damaged. */
export function unsealed(stored: string): string | undefined {
  const text = stored.slice(stored.indexOf('\n') + 1);
  return stored.startsWith(`${digest(text)}\n`) ? text : undefined;
}

/** The digest of a file of any size. */
export function digestFile(path: string): string {
  const sum = createHash('sha256');
  const chunk = Buffer.allocUnsafe(65536);
  const file = openSync(path, 'r');
  try {
    for (let size; (size = readSync(file, chunk)) > 0;) sum.update(chunk.subarray(0, size));
  } finally {
    closeSync(file);
  }
  return sum.digest('base64url').slice(0, LENGTH);
}
