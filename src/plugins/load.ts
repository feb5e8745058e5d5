import { problemOf, SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import { withinLimits } from '../diagnostic/watched.js';
import type { Components, Context, Kind } from '../pipeline/component.js';
import type { Param } from '../pipeline/params.js';
import type { Door } from '../source/door.js';
import { packageNameOf } from '../source/package.js';
import { schemeOf } from '../source/uri.js';
import { fileOf, findFile, findInPackage, type Address } from './locate.js';
import { Program } from './program.js';
import { checked, DUTIES, functionDuty } from './results.js';
import { ENDLESS, withStrays } from './strays.js';

type Method = (...args: unknown[]) => unknown;

/** The component that `src` names from the sitemap that is the base of `door`. */
export async function loadPlugin<K extends Kind>(kind: K, src: string, door: Door): Promise<Components[K]> {
  const [, specifier = '', name = 'default'] = /^(.*?)(?:#([\w$]+))?$/s.exec(src) ?? [];
  try {
    const entry = await entryOf(specifier, door);
    const program = await door.derive(`program ${entry.uri}`, (inner) => Program.load(entry, inner));
    return guarded(kind, exported(program, name, kind), program) as Components[K];
  } catch (error) {
    // A missing import must not pass for a page that is not found.
    throw SiteError.of({ ...problemOf(error), status: undefined });
  }
}

async function entryOf(specifier: string, door: Door): Promise<Address> {
  const isPath = schemeOf(specifier) !== undefined || packageNameOf(specifier) === undefined;
  const mayBePath = isPath || /\.[cm]?[jt]s$/.test(specifier);
  const file = mayBePath ? await findFile(specifier, { uri: door.base, isPackaged: false }, door) : undefined;
  const entry = file ?? (isPath ? undefined : findInPackage(specifier, await fileOf(door.base, door), door));
  if (entry) return entry;
  if (isPath) throw new SiteError(`no file "${door.display(door.resolve(specifier))}"`);
  throw new SiteError(`"${specifier}" is neither a file nor an installed package`, {
    hint: 'install the package with npm, or start the path of a file with ./',
  });
}

function exported(program: Program, name: string, kind: Kind): Readonly<Record<string, unknown>> {
  const value = Object(program.exports[name]) as Record<string, unknown>;
  if (value.kind === kind) return value;
  const names = Object.keys(program.exports);
  const subject = name === 'default' ? 'the default export' : `the export "${name}"`;
  const wanted = kind === 'function' ? 'a set of functions' : `a ${kind}`;
  const found = typeof value.kind === 'string' ? `is a ${value.kind}, not ${wanted}` : `is not ${wanted}`;
  const define = `define${kind === 'function' ? 'Functions' : kind.replace(/^./, (first) => first.toUpperCase())}`;
  throw new SiteError(`${subject} ${names.includes(name) ? found : `is missing${didYouMean(name, names)}`}`, {
    location: program.locationOf(value),
    hint: `export what ${define}() from 'cocoon' returns`,
  });
}

/** The same component, but one whose failures and wrong results name its own file and line. */
function guarded(kind: Kind, component: Readonly<Record<string, unknown>>, program: Program): unknown {
  const methodOf = (holder: unknown, name: string): Method => {
    const method = (holder as Record<string, unknown>)[name];
    if (typeof method === 'function') return method as Method;
    throw new SiteError(`the plugin has no function ${name}()`, { location: program.locationOf(holder) });
  };
  if (kind === 'function') {
    const functions = Object.keys(component.functions ?? {}).map((name): [string, Method] => {
      const [method, duty] = [methodOf(component.functions, name), functionDuty(name)];
      const call: Method = (...args) => {
        try {
          return checked(duty, method.apply(component.functions, args));
        } catch (error) {
          throw program.blame(error, method);
        }
      };
      return [name, call];
    });
    return { ...component, functions: Object.fromEntries(functions) };
  }
  for (const [name, param] of Object.entries(component.params ?? {})) {
    if (typeof (Object(param) as Partial<Param<unknown>>).parse === 'function') continue;
    throw new SiteError(`the parameter "${name}" has no type`, {
      location: program.locationOf(component),
      hint: "declare it with text(), integer(), flag() or oneOf() from 'cocoon'",
    });
  }
  const duty = DUTIES[kind];
  const method = methodOf(component, duty.method);
  const call: Method = async (...args) => {
    const context = args.pop() as Context;
    const sources = (context.sources as Door).ownedBy(program.id);
    try {
      sources.resume();
      const run = async (): Promise<unknown> =>
        withinLimits(ENDLESS, () => method.call(component, ...args, { ...context, sources }));
      return checked(duty, await withStrays(program.files, sources, run));
    } catch (error) {
      throw program.blame(error, method);
    }
  };
  return { ...component, [duty.method]: call };
}
