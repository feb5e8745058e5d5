import { readFileSync } from 'node:fs';
import { digest } from './digest.js';
import type { Body } from './sources.js';

/** All of a body in memory. */
export function bodyBytes(body: Body): Uint8Array {
  return body instanceof Uint8Array ? body : readFileSync(body.path);
}

export function bodySize(body: Body): number {
  return body instanceof Uint8Array ? body.length : body.size;
}

/** Equal for equal bodies. */
export function bodyDigest(body: Body): string {
  return body instanceof Uint8Array ? digest(body) : body.digest;
}
