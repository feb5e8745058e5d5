import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { timeLeft, tooLong } from '../../diagnostic/runaway.js';
import { errorCode, SiteError } from '../../diagnostic/site-error.js';
import { defineSerializer } from '../../pipeline/component.js';
import type { Sources } from '../../source/sources.js';
import { attributeOf } from '../../xml/tree.js';
import { declared } from '../request/declared.js';
import { withFixedStamps } from './rendering/pdf-stamps.js';
import { selfContained } from './rendering/self-contained.js';

export default defineSerializer({
  summary: 'Writes XSL-FO as PDF. It needs Apache FOP’s `fop` command on the PATH.',
  async serialize(input, context) {
    const { sources, site, config } = context;
    const type = (config && attributeOf(config, 'mime-type')) ?? '';
    if (/postscript|pcl|rtf/i.test(type)) throw new SiteError(`XSL-FO can be written as PDF, but not as ${type}`);
    if (declared(context, 'user-config').length > 0) {
      sources.warn({ message: 'FOP’s user-config is not read, so the PDF has the standard fonts only' });
    }
    const fo = await selfContained(input, context);
    await mkdir(site.workFolder, { recursive: true });
    const folder = await mkdtemp(join(site.workFolder, 'fop-'));
    try {
      await writeFile(join(folder, 'page.fo'), fo);
      for (const { level, message } of await runFop(folder, sources)) {
        sources.warn({ message: `FOP: ${message}`, remark: level === 'WARN' && !message.startsWith('Glyph') });
      }
      const body = withFixedStamps(await readFile(join(folder, 'page.pdf')), sources.epoch());
      return { body, type: 'application/pdf' };
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  },
});

/** Turns `page.fo` into `page.pdf`, and gives what FOP complained of. */
function runFop(folder: string, sources: Sources): Promise<{ level: string; message: string }[]> {
  // -r relaxes validation, since sites were written for FOP 0.20, which checked little.
  const args = ['-r', '-fo', 'page.fo', '-pdf', 'page.pdf'];
  const env = { ...process.env, TZ: 'UTC' };
  const options = { cwd: folder, env, timeout: timeLeft(), maxBuffer: 2 ** 28 };
  const start = performance.now();
  return new Promise((resolve, reject) => {
    execFile('fop', args, options, (error, stdout, stderr) => {
      const log = stdout + stderr;
      if (!error) return resolve(complaintsIn(log));
      // Nothing in the site tells when FOP is installed or mended.
      sources.volatile();
      if (error.killed) return reject(tooLong('FOP takes too long', start));
      if (errorCode(error) !== 'ENOENT') return reject(new SiteError(`FOP fails: ${causeIn(log) ?? error.message}`));
      const hint = 'install it with "apt install fop" or "brew install fop", or leave PDFs out with --exclude "**.pdf"';
      reject(new SiteError('writing PDF needs Apache FOP, and there is no "fop" command on the PATH', { hint }));
    });
  });
}

/** Positions are those of a file that is gone, and embedded images are long. */
function tidied(message: string): string {
  return message
    .replace(/ ?\(See position [\d:-]+\)|file:\S*page\.fo:[\d:]* ?/g, '')
    .replace(/data:\S{40,}/g, 'an image')
    .trim();
}

function complaintsIn(log: string): { level: string; message: string }[] {
  const lines = log.matchAll(/^\[?(WARN|ERROR|SEVERE)(?:ING)?(?:\] \S+ -|:) (.*)/gm);
  return Array.from(lines, ([, level = '', message = '']) => ({ level, message: tidied(message) }));
}

function causeIn(log: string): string | undefined {
  const message = /(?:Exception|Error): (?:[\w.]+(?:Exception|Error): )*(.+)/.exec(log)?.[1];
  return message && tidied(message);
}
