import { SiteError } from '../../../diagnostic/site-error.js';
import { didYouMean } from '../../../diagnostic/suggest.js';
import { inline, native, withContext } from '../../../xpath/functions.js';
import type { Value } from '../../../xpath/values.js';
import { NO_NAME, type Name } from '../../../xml/name.js';
import { resolveName, type Element, type Node } from '../../../xml/tree.js';
import { XSLT } from '../read/grammar.js';
import { document } from '../runtime/documents.js';
import { formatNumber } from '../runtime/format-number.js';
import type { Transformation } from '../runtime/transformation.js';
import { elementAvailable, functionAvailable } from './available.js';
import type { Library } from './library.js';

const PROPERTIES = new Map([
  ['version', '1.0'],
  ['vendor', 'cocoon'],
]);

/** Resolves the names that one call is given, which are nearly always the same. */
function resolver(at: Element): (written: string) => Name {
  let last = NO_NAME;
  return (written) => {
    const name = written === last.qualified ? last : resolveName(at, written.trim());
    if (!name) throw new SiteError(`the prefix of "${written}" is not declared`);
    return (last = name);
  };
}

function generateId(run: Transformation, _context: Node, node: Node | undefined): string {
  if (node === undefined) return '';
  const id = `d${run.rank(node.root)}n${Math.floor(node.order)}`;
  return node.kind === 'namespace' ? `${id}x${node.index}` : id;
}

/** The functions that XSLT 1.0 adds to XPath (section 12). */
export const XSLT_FUNCTIONS: Library = {
  current: inline([], 'node', (_, { unit, current }) => unit.use(current)),

  document: ({ at }) =>
    inline(['any', 'nodes'], 'nodes', (args, { unit }) => unit.call(document, 'run', unit.constant(at), ...args), {
      least: 1,
      impure: true,
    }),

  key: ({ at }) => {
    const resolve = resolver(at);
    const key = (run: Transformation, context: Node, name: string, value: Value): readonly Node[] => {
      const { keys } = run.program;
      const found = keys.get(resolve(name).id);
      if (found) return found.find(run, context.root, value);
      const known = Array.from(keys.values(), (other) => other.name.qualified);
      throw new SiteError(`no key named "${name}"${didYouMean(name, known)}`);
    };
    return withContext(['string', 'any'], 'nodes', key, { impure: true });
  },

  'format-number': ({ at }) => {
    const resolve = resolver(at);
    const format = (run: Transformation, _context: Node, value: number, pattern: string, name = ''): string => {
      const found = run.program.decimalFormats.get(resolve(name).id);
      if (!found) throw new SiteError(`no decimal format named "${name}"`);
      return formatNumber(value, pattern, found);
    };
    return withContext(['number', 'string', 'string'], 'string', format, { least: 2 });
  },

  'generate-id': withContext(['node'], 'string', generateId, { contextual: true, impure: true }),

  'unparsed-entity-uri': withContext(['string'], 'string', (_run: Transformation, context: Node, name: string) => {
    return context.root.info.unparsedEntities.get(name) ?? '';
  }),

  'system-property': ({ at }) => {
    const property = (run: Transformation, _context: Node, written: string): string => {
      const name = resolveName(at, written);
      return (name?.uri === XSLT ? PROPERTIES.get(name.local) : run.sources.defined(written)) ?? '';
    };
    return withContext(['string'], 'string', property, { impure: true });
  },

  'function-available': (site) => native(['string'], 'boolean', (name: string) => functionAvailable(name, site)),

  'element-available': (site) => native(['string'], 'boolean', (name: string) => elementAvailable(name, site)),
};
