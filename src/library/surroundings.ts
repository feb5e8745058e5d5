import { join } from 'node:path';
import type { Options } from '../build/options.js';
import { resolveSettings } from '../build/settings.js';
import { frameOf } from '../sitemap/frame.js';
import type { Place } from '../sitemap/place.js';
import { Site } from '../site/site.js';
import type { Recorder } from '../source/recorder.js';
import type { StageContext } from './stage.js';

/** Where a pipeline runs. Paths are relative to the current folder. */
export interface RunOptions extends Pick<Options, 'context' | 'allow' | 'define' | 'limits' | 'work'> {
  /** The path and query of the request that components see. Default: the empty one. */
  readonly uri?: string;
}

/** The context as the stock stages know it, with the place where they find components. */
export interface InnerContext extends StageContext {
  readonly place: Place;
}

export function placeOf(context: StageContext): Place {
  return (context as InnerContext).place;
}

/** The site of the last run, whose compiled stylesheets and parsed sources the next may use. */
let last: { readonly key: string; readonly site: Site } | undefined;

/** The place of a request to a folder, as if it had a sitemap that declares nothing. */
export async function placeFor(options: RunOptions, recorder: Recorder): Promise<Place> {
  const { context = '.', allow, define, limits, work, uri = '' } = options;
  // No site is written, but the default destination might hold the context, which is refused.
  const dest = join(context, '.cocoon');
  const settings = resolveSettings({ context, allow, define, limits, work, dest, cache: work !== undefined }).site;
  const key = JSON.stringify(settings);
  if (last?.key !== key) last = { key, site: new Site(settings) };
  const { site } = last;
  const outside = await site.outside({ uri: uri.replace(/^\//, '') }, site.snapshot(), recorder);
  return outside.in(frameOf({ ...outside.frame.sitemap, uri: site.context }));
}
