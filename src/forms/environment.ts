import { SiteError } from '../diagnostic/site-error.js';
import { didYouMean } from '../diagnostic/suggest.js';
import type { ScriptHost } from '../flow/library.js';
import { attributeOf, locationOf, originOf, rootElement, textOf, type Element } from '../xml/tree.js';

/** What the parts of one form share. */
export interface Environment {
  readonly host: ScriptHost;
  /** A language tag. */
  locale: string;
  /** What the script passed to `showForm`. */
  viewData: unknown;
  /** Runs before each page is sent, while sources can still be read. */
  readonly beforeShowing: (() => void)[];
  warn(message: string, at: Element): void;
}

export function fault(message: string, at: Element): SiteError {
  return new SiteError(message, { location: locationOf(at) });
}

/** The entry of a table for a name that was written at an element. */
export function entryFor<T>(table: Readonly<Record<string, T>>, name: string, what: string, at: Element): T {
  if (Object.hasOwn(table, name)) return table[name] as T;
  throw new SiteError(`there is no ${what} "${name}"${didYouMean(name, Object.keys(table))}`, {
    location: locationOf(at),
    hint: `the choices are ${Object.keys(table).join(', ')}`,
  });
}

/** The root element of a source, which must be in a namespace. */
export function readRoot(host: ScriptHost, uri: string, namespace: string): Element {
  const root = rootElement(host.xml(uri));
  if (root?.name.uri === namespace) return root;
  throw new SiteError(`the root element must be in the namespace ${namespace}`, {
    location: root ? locationOf(root) : { uri: host.resolve(uri) },
  });
}

/** The root of the library that an `import` names, beside the file that it stands in. */
export function importedRoot(element: Element, host: ScriptHost): Element {
  const uri = attributeOf(element, 'uri') ?? attributeOf(element, 'src');
  if (uri === undefined) throw fault(`${element.name.qualified} needs the attribute "uri"`, element);
  return readRoot(host, host.resolve(uri, originOf(element)), element.name.uri);
}

/** The script in an element, as a function of named variables. `widget` is also `this`. */
export function snippet(element: Element, env: Environment): (variables: Record<string, unknown>) => unknown {
  let compiled: ((...args: unknown[]) => unknown) | undefined;
  return (variables) => {
    compiled ??= env.host.compile(textOf(element), ['viewData', ...Object.keys(variables)], locationOf(element));
    return compiled.call(variables.widget, env.viewData, ...Object.values(variables));
  };
}

/** Warns that the Java class which an element names is left out. */
export function leaveOutJava(what: string, element: Element, env: Environment): void {
  env.warn(`the ${what} ${attributeOf(element, 'class') ?? textOf(element).trim()} is Java, and is left out`, element);
}

/** A date of the script's own class, whose local time is UTC. */
export function scriptDate({ host }: Environment, time?: number): Date {
  const ScriptDate = host.globals.Date as DateConstructor;
  return time === undefined ? new ScriptDate() : new ScriptDate(time);
}
