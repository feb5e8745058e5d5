import type { Sources } from '../source/sources.js';

/** The folder of a site where a plugin that is named after a Java class stands in for it. */
export const STAND_INS = 'plugins/';

/** By convention a class starts with a capital, which an npm package cannot have. */
export function isJavaClass(name: string): boolean {
  return /^(?:[\w$]+\.)*[A-Z][\w$]*$/.test(name);
}

/** The URIs of the files that could stand in for classes, by class. */
export async function standInsOf(sources: Sources): Promise<ReadonlyMap<string, string>> {
  const entries = await sources.list(`context:/${STAND_INS}`).catch(() => []);
  return new Map(
    entries.flatMap(({ name, uri }) => {
      const [, className] = /^([\w$.]+)\.[cm]?[jt]s$/.exec(name) ?? [];
      return className === undefined ? [] : [[className, uri] as const];
    }),
  );
}

/** The namespaces by which Xalan and Saxon let a stylesheet call the static methods of a class. */
export function javaNamespaces(className: string): string[] {
  const xalan = ['java', 'xalan/java', 'xslt/java', 'xalan/xsltc/java'].map((path) => `http://xml.apache.org/${path}/`);
  return ['', 'xalan://', 'java:', 'class:', ...xalan].map((lead) => lead + className);
}
