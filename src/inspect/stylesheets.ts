import { stylesheetFor } from '../components/transformers/xslt.js';
import type { Location } from '../diagnostic/site-error.js';
import { srcOf, type Context } from '../pipeline/component.js';
import type { Door } from '../source/door.js';
import type { Findings } from './findings.js';
import { checkModules } from './modules.js';

/** The names of a stylesheet's parameters, unless it does not compile. */
type Params = readonly string[] | undefined;

/** The stylesheets of a check. Each is looked at once, and compiles while the check goes on. */
export class Stylesheets {
  /** Their URIs, and those of all that they import. */
  readonly modules = new Set<string>();
  private readonly outcomes = new Map<string, Promise<Params>>();

  constructor(private readonly findings: Findings) {}

  /** Takes on the stylesheet of a transformer's context, which is named at `location`. */
  async add(context: Context, door: Door, location: Location): Promise<void> {
    const uri = srcOf(context);
    if (this.outcomes.has(uri)) return;
    const modules = await checkModules(uri, door, context, this.findings);
    for (const module of modules ?? [uri]) this.modules.add(module);
    const params = async (): Promise<Params> => modules && (await stylesheetFor(context)).stylesheet.params;
    this.outcomes.set(uri, this.findings.attempt(location, params));
  }

  /** The parameters of all of some stylesheets, once they are compiled; nothing if one does not compile. */
  async paramsOf(uris: readonly string[]): Promise<Params> {
    const lists = await Promise.all(uris.map(async (uri) => this.outcomes.get(uri)));
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  }

  /** Resolves once all are compiled. */
  async finish(): Promise<void> {
    await Promise.all(this.outcomes.values());
  }
}
