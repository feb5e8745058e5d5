import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode } from '../../../diagnostic/site-error.js';
import { digest } from '../../../source/digest.js';
import type { Download } from './download.js';

/** The last download of a URL, in the work folder: a line with its digest and its type, and then its bytes. */
export class StoredCopy {
  private readonly path: string;

  constructor(workFolder: string, url: string) {
    this.path = join(workFolder, 'remote', digest(url));
  }

  /** Nothing, if there is no copy or it is damaged. */
  read(): Download | undefined {
    return ifPossible(() => {
      const file = readFileSync(this.path);
      const lineEnd = file.indexOf('\n');
      const [sum, type] = file.toString('utf8', 0, lineEnd).split('\t');
      const body = file.subarray(lineEnd + 1);
      return digest(body) === sum ? { body, type: type || undefined } : undefined;
    });
  }

  /** What the server no longer has is forgotten. */
  replace(download: Download | undefined): void {
    ifPossible(() => {
      if (!download) return rmSync(this.path, { force: true });
      const draft = `${this.path}.${randomUUID()}.part`;
      mkdirSync(dirname(draft), { recursive: true });
      try {
        writeFileSync(
          draft,
          Buffer.concat([Buffer.from(`${digest(download.body)}\t${download.type ?? ''}\n`), download.body]),
        );
        renameSync(draft, this.path);
      } finally {
        rmSync(draft, { force: true });
      }
    });
  }
}

/** A work folder that is full or read-only costs the copy, not the page. */
function ifPossible<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}
