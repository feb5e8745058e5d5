import { createHash, hash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

const LENGTH = 22;

/** A short name for content: 132 bits of its SHA-256. */
export function digest(content: Uint8Array | string): string {
  return hash('sha256', content, 'base64url').slice(0, LENGTH);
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
