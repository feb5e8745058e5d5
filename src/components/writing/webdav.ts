import { posix } from 'node:path';
import { SiteError } from '../../diagnostic/site-error.js';
import type { Context } from '../../pipeline/component.js';
import { contentOf, modifiedOf, statOf, statusOf, withResource, type Resource } from '../protocols/webdav/client.js';
import { conflict, isExpected, type Expectation } from './version.js';

async function makeFolder(resource: Resource, path: string): Promise<void> {
  if (path === '/' || (await statOf({ ...resource, path }))) return;
  await makeFolder(resource, posix.dirname(path));
  await resource.client.createDirectory(path, resource.options);
}

/** Replaces a resource with one PUT, or removes it. Its entity tag keeps out a change made since it was compared. */
export function writeWebdav(
  uri: string,
  content: Uint8Array | undefined,
  expected: Expectation,
  context: Context,
): Promise<void> {
  return withResource(uri, context, async (resource) => {
    const { client, path, options } = resource;
    const stat = await statOf(resource);
    if (stat?.type === 'directory') throw new SiteError(`"${uri}" is not a file, so it is not written`);
    const found = stat && { ...(await contentOf(resource)), modified: modifiedOf(stat) };
    if (!isExpected(found && { content: found.body, modified: found.modified }, expected)) throw conflict(uri);
    const headers: Record<string, string> = found ? {} : { 'If-None-Match': '*' };
    // A weak tag never satisfies If-Match.
    if (found?.tag?.startsWith('"')) headers['If-Match'] = found.tag;
    try {
      if (content && !found) await makeFolder(resource, posix.dirname(path));
      if (content) await client.customRequest(path, { ...options, method: 'PUT', headers, data: Buffer.from(content) });
      else if (found) await client.deleteFile(path, { ...options, headers });
    } catch (error) {
      throw statusOf(error) === 412 ? conflict(uri) : error;
    }
  });
}
