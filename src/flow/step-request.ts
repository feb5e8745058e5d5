import type { Request } from '../pipeline/request.js';
import type { Replay } from './replay.js';

/** The request of whichever step a script is in: an earlier one as recorded, or else `live`. */
export function stepRequest(live: Request, replay: Replay): Omit<Request, 'attributes'> {
  const one = (key: string, value: () => string | undefined): string | undefined =>
    replay.answer(key, () => [value() ?? []].flat())[0];
  return {
    get path() {
      return one('rpath', () => live.path) ?? '';
    },
    prefix: live.prefix,
    pagePath: () => one('rpage', live.pagePath) ?? '',
    method: () => one('rmethod', live.method) ?? '',
    query: () => one('rquery', live.query) ?? '',
    // Asking for all parameters would make a page depend on a query that it does not use.
    param: (name) =>
      replay.answer(`p${name}`, () =>
        live.param(name) === undefined ? [] : live.params().flatMap(([key, value]) => (key === name ? value : [])),
      )[0],
    params: () => replay.answers('p', live.params),
    header: (name) => one(`h${name.toLowerCase()}`, () => live.header(name)),
    headers: () => replay.answers('h', live.headers),
  };
}
