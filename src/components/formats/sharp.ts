import { optionalPackage } from '../../pipeline/optional-package.js';

export const loadSharp = optionalPackage('sharp', 'making an image', async () => (await import('sharp')).default);

/** Sharp's quality, from 1 to 100, for Java's, from 0 to 1. */
export function percentOf(quality: number): number {
  return Math.max(1, Math.round(quality * 100));
}
