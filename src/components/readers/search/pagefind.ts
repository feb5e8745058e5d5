import { SiteError } from '../../../diagnostic/site-error.js';
import { optionalPackage } from '../../../pipeline/optional-package.js';
import type { Sources } from '../../../source/sources.js';
import type { Page } from './pages.js';

const pagefind = optionalPackage('pagefind', 'search', () => import('pagefind'));
/** Pagefind runs as one child process for all the indexes that are being made, and ends with the last. */
let making = 0;

/** The files of a search index, by path in code-point order. */
export async function indexFiles(pages: AsyncIterable<Page>, sources: Sources): Promise<Map<string, Uint8Array>> {
  const { createIndex, close } = await pagefind(sources);
  const succeeded = <T extends { errors: string[] }>(response: T): T => {
    if (response.errors.length > 0) throw new SiteError(`Pagefind failed: ${response.errors.join('; ')}`);
    return response;
  };
  making++;
  try {
    const { index } = succeeded(await createIndex({ keepIndexUrl: true }));
    if (!index) throw new SiteError('Pagefind made no index');
    let adding: Promise<unknown> | undefined;
    for await (const page of pages) {
      await adding;
      // Pagefind reads this page while the next is made. A page that it refuses, such as an empty one, is left out.
      adding = index.addHTMLFile(page).catch(() => sources.volatile());
    }
    await adding;
    const { files } = succeeded(await index.getFiles());
    files.sort((a, b) => (a.path < b.path ? -1 : 1));
    return new Map(files.map(({ path, content }) => [path.replaceAll('\\', '/'), content]));
  } catch (error) {
    // The cause may lie with the machine, so the next build tries again.
    sources.volatile();
    throw error;
  } finally {
    if (--making === 0) await close();
  }
}
