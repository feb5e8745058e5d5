import { isNamePresent } from '../components/request/presence.js';
import { matchRegexp } from '../components/formats/jakarta-regexp.js';
import { pastLimit } from '../diagnostic/limits.js';
import { located, SiteError } from '../diagnostic/site-error.js';
import { defineModule, defineProtocol, defineSelector, type Context, type Variables } from '../pipeline/component.js';
import { matchWildcard } from '../pipeline/wildcard.js';
import { parseTemplate, type Template } from '../sitemap/template.js';
import type { Sources } from '../source/sources.js';
import { decodeLoosely, escapePath, schemeOf } from '../source/uri.js';
import { attributeOf, childElements, descendantElements, locationOf, type Element } from '../xml/tree.js';
import { projectOf } from './project.js';

const BUILT_IN = 'block:forrest:/locationmap.xml';

/** One look-up on its way through a locationmap. */
interface Search {
  readonly hint: string;
  readonly context: Context;
  /** What the matches around a statement captured, innermost first. */
  readonly levels: readonly Variables[];
  readonly mounts: number;
  /** Inside a `select`, only a location that exists counts. */
  readonly mustExist: boolean;
}

/** `{lm:hint}`: where the project's locationmap, or else the block's, says that something is. */
export const locationmap = defineModule({
  async get(hint, context) {
    const search: Search = { hint, context, levels: [], mounts: 0, mustExist: false };
    const own = `${(await projectOf(context.sources)).folder('raw-content')}locationmap.xml`;
    return (await inMap(own, search)) ?? inMap(BUILT_IN, search);
  },
});

/** `lm://hint` as a source. */
export const locationProtocol = defineProtocol({
  async load(uri, { module, sources }) {
    const found = await module('lm', decodeLoosely(uri.replace(/^lm:\/*/, '')));
    return found === undefined ? undefined : { kind: 'alias', uri: sources.resolve(found, sources.context) };
  },
});

/** Unlike `resource-exists`, it does not take the empty result of a failed look-up for the sitemap's own address. */
export const exists = defineSelector({ select: (test, { sources }) => isThere(test, sources) });

export async function isThere(location: string | undefined, sources: Sources): Promise<boolean> {
  return !!location && isNamePresent(location, sources);
}

async function inMap(uri: string, search: Search): Promise<string | undefined> {
  const { sources } = search.context;
  if (search.mounts > sources.limits['include-depth']) {
    throw pastLimit('locationmaps mount one another', 'include-depth', sources.limits, { uri });
  }
  const locators = await sources.at(sources.context).derive(`locationmap ${uri}`, async (inner) => {
    const roots = (await isThere(uri, inner)) ? childElements(await inner.xml(uri)) : [];
    return roots.flatMap((root) => childElements(root, 'locator').flatMap((locator) => childElements(locator)));
  });
  return first(locators, { ...search, levels: [], mounts: search.mounts + 1, mustExist: false });
}

async function first(statements: readonly Element[], search: Search): Promise<string | undefined> {
  for (const statement of statements) {
    try {
      const found = await run(statement, search);
      if (found !== undefined) return found;
    } catch (error) {
      throw located(error, locationOf(statement));
    }
  }
  return undefined;
}

async function run(statement: Element, search: Search): Promise<string | undefined> {
  const { sources } = search.context;
  const valueOf = (name: string): Promise<string> =>
    expand(parseTemplate(attributeOf(statement, name) ?? '', locationOf(statement)), search);
  switch (statement.name.local) {
    case 'match': {
      const written = attributeOf(statement, 'pattern') ?? '';
      const pattern = /\{[\w-]+:/.test(written) ? await valueOf('pattern') : written;
      const captures = (isRegexp(statement) ? matchRegexp : matchWildcard)(pattern, search.hint);
      return captures && first(childElements(statement), { ...search, levels: [captures, ...search.levels] });
    }
    case 'select':
      return first(childElements(statement), { ...search, mustExist: true });
    case 'mount':
      return inMap(sources.resolve(await valueOf('src'), statement.root.info.uri), search);
    case 'location': {
      const src = await valueOf('src');
      const location = schemeOf(src) || src.startsWith('/') ? src : baseOf(statement) + src;
      return !search.mustExist || (await isThere(location, sources)) ? location : undefined;
    }
    default:
      throw new SiteError(`<${statement.name.local}> is not supported in a locationmap`, {
        hint: 'use match, select, location and mount',
      });
  }
}

function baseOf(statement: Element): string {
  const [locator] = childElements(statement.root).flatMap((root) => childElements(root, 'locator'));
  return (locator && attributeOf(locator, 'base')?.replace(/\/?$/, '/')) ?? '';
}

function isRegexp(match: Element): boolean {
  const type = attributeOf(match, 'type');
  if (type === undefined) return false;
  const declaration = [...descendantElements(match.root)].find((one) => attributeOf(one, 'name') === type);
  return /regexp/i.test((declaration && attributeOf(declaration, 'src')) ?? type);
}

/** What was captured is plain text, so it is escaped for a URI, but not for a module's key. */
async function expand(template: Template, search: Search, escape = escapePath): Promise<string> {
  let text = '';
  for (const piece of template) {
    if (typeof piece === 'string') text += piece;
    else if (piece.kind === 'call')
      text += (await search.context.module(piece.name, await expand(piece.key, search, String))) ?? '';
    else {
      const steps = piece.path.split('../');
      text += escape(search.levels[steps.length - 1]?.[steps.at(-1) ?? ''] ?? '');
    }
  }
  return text;
}
