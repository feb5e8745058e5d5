import { randomUUID } from 'node:crypto';
import { closeSync, createReadStream, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { addAbortSignal, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { writing } from '../build/writing.js';
import { errorCode, SiteError } from '../diagnostic/site-error.js';
import type { Body } from '../source/sources.js';
import { defineStage, type Bytes, type Stage, type StageContext } from './stage.js';
import { placeOf } from './surroundings.js';

/** A starter that streams a file. The path is relative to the context folder, and may lead anywhere. */
export function fromFile(path: string): Stage<'nothing', 'bytes'> {
  return defineStage({
    name: 'fromFile',
    takes: 'nothing',
    gives: 'bytes',
    execute(_, context) {
      const whole = inContext(path, context);
      const type = placeOf(context).frame.mime.typeOf(whole);
      return { chunks: fileChunks(whole), uri: pathToFileURL(whole).href, type };
    },
  });
}

/** A starter for text, which goes on as UTF-8, for bytes or for a stream of them. `uri` is relative to the context. */
export function fromBytes(
  content: string | Uint8Array | AsyncIterable<Uint8Array>,
  { uri = 'input', type }: Pick<Bytes, 'uri' | 'type'> = {},
): Stage<'nothing', 'bytes'> {
  const given = typeof content === 'string' ? Buffer.from(content) : content;
  return defineStage({
    name: 'fromBytes',
    takes: 'nothing',
    gives: 'bytes',
    setup({ signal }) {
      // Until it is read, nothing listens for a stream's failure, which would end the process.
      if (given instanceof Readable) (signal ? addAbortSignal(signal, given) : given).on('error', () => {});
    },
    execute: (_, { sources }) => ({
      chunks: given instanceof Uint8Array ? [given] : given,
      uri: sources.resolve(uri),
      type,
    }),
    finish: () => void (given instanceof Readable && given.destroy()),
  });
}

/** A finisher that replaces a file once all of it is there. The path is relative to the context folder. */
export function toFile(path: string): Stage<'bytes', 'result', void> {
  return defineStage({
    name: 'toFile',
    takes: 'bytes',
    gives: 'result',
    setup: (context) => `${inContext(path, context)}.${randomUUID().slice(0, 8)}.part`,
    async execute({ chunks }, context, temporary) {
      const whole = inContext(path, context);
      writing(whole, () => mkdirSync(dirname(whole), { recursive: true }));
      const file = writing(whole, () => openSync(temporary, 'wx'));
      try {
        // Handing each chunk to another thread costs more than writing it.
        for await (const chunk of chunks) writing(whole, () => writeFileSync(file, chunk));
      } finally {
        closeSync(file);
      }
      writing(whole, () => renameSync(temporary, whole));
    },
    finish: (temporary, failure) => failure && rmSync(temporary, { force: true }),
  });
}

/** A finisher that writes to a stream as fast as that takes it, and ends it. */
export function toStream(stream: NodeJS.WritableStream): Stage<'bytes', 'result', void> {
  return defineStage({
    name: 'toStream',
    takes: 'bytes',
    gives: 'result',
    execute: ({ chunks }, { signal }) => pipeline(chunks, stream, { signal }),
  });
}

/** A finisher whose result is all the bytes, with their media type. */
export function toBytes(): Stage<'bytes', 'result', { body: Buffer; type: string | undefined }> {
  return defineStage({
    name: 'toBytes',
    takes: 'bytes',
    gives: 'result',
    execute: async (bytes) => ({ body: await gathered(bytes), type: bytes.type }),
  });
}

export function gathered({ chunks }: Bytes): Promise<Buffer> {
  return buffer(Readable.from(chunks));
}

export async function* chunksOf(body: Body): AsyncGenerator<Uint8Array> {
  yield* body instanceof Uint8Array ? [body] : fileChunks(body.path);
}

function inContext(path: string, { sources }: StageContext): string {
  return resolve(fileURLToPath(sources.context), path);
}

/** The file is opened when its first chunk is asked for. */
async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') throw new SiteError(`no file "${path}"`, { status: 404 });
    throw new SiteError(`cannot read "${path}": ${(error as Error).message}`);
  }
}
