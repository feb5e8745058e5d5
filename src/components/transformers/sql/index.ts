import { SiteError } from '../../../diagnostic/site-error.js';
import { defineTransformer, type Context } from '../../../pipeline/component.js';
import { flag, oneOf, optional, text, valuesOf, type ValuesOf } from '../../../pipeline/params.js';
import type { TreeBuilder } from '../../../xml/builder.js';
import { addCopy, builderFor } from '../../../xml/copying.js';
import { nameOf, type Name } from '../../../xml/name.js';
import {
  childElements,
  descendantElements,
  locationOf,
  textOf,
  type Document,
  type Element,
} from '../../../xml/tree.js';
import { isQualifiedName } from '../../../xpath/lexer.js';
import { placedAt } from '../../formats/vocabulary.js';
import { xmlText } from '../../formats/xml-text.js';
import { once } from '../../writing/save.js';
import { databaseUri, datasourceUri } from './connection.js';
import { Database, SqlError } from './database.js';
import { optionOf, SQL, statementFor, textOfCell, type Row } from './query.js';

const params = {
  dburl: optional(text('The SQLite file: `jdbc:sqlite:FILE`, or only its path.')),
  'use-connection': optional(text('The name of a `datasources/jdbc` in `cocoon.xconf`, in place of `dburl`.')),
  'show-nr-of-rows': flag('Whether a rowset has the attribute `nrofrows`.', false),
  'doc-element': text('The name of the element for a result.', 'rowset'),
  'row-element': text('The name of the element for a row.', 'row'),
  'namespace-uri': text('The namespace of those elements.', SQL),
  'namespace-prefix': text('Its prefix, unless the document has one for it.', 'sql'),
  'column-case': oneOf(['lowercase', 'uppercase', 'preserve'], "How a column's element is named.", 'lowercase'),
};

/** A `sql:execute-query`, with the parameters as its children override them. */
interface Query {
  readonly settings: ValuesOf<typeof params>;
  readonly database: Database;
}

export default defineTransformer({
  summary: 'Replaces each `sql:execute-query` with its rows from a SQLite file. Every value is bound as a parameter.',
  params,
  transform: (input, context) => once('sql', context, () => transform(input, context)),
});

async function transform(input: Document, context: Context<typeof params>): Promise<Document> {
  const databases = new Map<string, Database>();
  try {
    const queries = new Map<Element, Query>();
    for (const element of descendantElements(input)) {
      if (element.name.uri !== SQL || element.name.local !== 'execute-query') continue;
      const query = await prepare(element, queries, databases, context).catch((error: unknown) => {
        throw placedAt(error, element);
      });
      queries.set(element, query);
    }
    const out = builderFor(input);
    const replace = (element: Element): boolean => {
      if (queries.has(element)) addRowset(out, element, [], queries, context);
      return queries.has(element);
    };
    addCopy(out, input, { replace });
    for (const database of databases.values()) await database.commit();
    return out.finish();
  } finally {
    for (const database of databases.values()) database.close();
  }
}

async function prepare(
  element: Element,
  queries: ReadonlyMap<Element | Document, Query>,
  databases: Map<string, Database>,
  context: Context<typeof params>,
): Promise<Query> {
  const { sources } = context;
  const own = (name: string): string | undefined => childElements(element, name, SQL).map(textOf)[0]?.trim();
  const settings = valuesOf(params, (name) => own(name) ?? context.params[name as keyof typeof params]?.toString());
  const name = own('dburl') === undefined ? settings['use-connection'] : undefined;
  const uri = name ? await datasourceUri(name, sources) : settings.dburl && databaseUri(settings.dburl, sources);
  if (uri && !databases.has(uri)) databases.set(uri, await Database.open(uri, context));
  const database = uri ? databases.get(uri) : queries.get(element.parent)?.database;
  if (database) return { settings, database };
  throw new SiteError('the query names no database', { hint: 'add <map:parameter name="dburl" value="FILE"/>' });
}

/** A column such as `count(*)` gets a name that XML allows. */
function namer(element: Element, { settings }: Query): (local: string) => Name {
  const uri = settings['namespace-uri'];
  const prefix = [...element.namespaces].find(([, bound]) => bound === uri)?.[0] ?? settings['namespace-prefix'];
  return (written) => {
    const local = written.replace(/[^]/gu, (one) => (one !== ':' && isQualifiedName(`a${one}`) ? one : '_'));
    return nameOf((prefix && uri ? `${prefix}:` : '') + (isQualifiedName(local) ? local : `_${local}`), uri);
  };
}

function addRowset(
  out: TreeBuilder,
  element: Element,
  ancestors: readonly Row[],
  queries: ReadonlyMap<Element, Query>,
  context: Context,
): void {
  const query = queries.get(element) as Query;
  const { settings, database } = query;
  const name = namer(element, query);
  try {
    const { columns, rows } = database.run(statementFor(element, context.parameters, ancestors));
    const cased = {
      lowercase: (one: string) => one.toLowerCase(),
      uppercase: (one: string) => one.toUpperCase(),
      preserve: String,
    };
    const [rowName, ...names] = [settings['row-element'], ...columns.map(cased[settings['column-case']])].map(name) as [
      Name,
      ...Name[],
    ];
    const nested = childElements(element, 'execute-query', SQL);
    const attributes = {
      nrofrows: settings['show-nr-of-rows'] ? rows.length : undefined,
      name: childElements(element, 'query', SQL).map((one) => optionOf(one, 'name'))[0],
    };
    const addRow = (cells: (typeof rows)[number]): void => {
      names.forEach((column, index) => out.element(column, {}, xmlText(textOfCell(cells[index]))));
      const row = new Map(columns.map((column, index) => [column.toLowerCase(), cells[index] ?? null]));
      for (const inner of nested) addRowset(out, inner, [...ancestors, row], queries, context);
    };
    out.element(name(settings['doc-element']), attributes, () =>
      rows.forEach((cells) => out.element(rowName, {}, () => addRow(cells))),
    );
  } catch (error) {
    if (!(error instanceof SqlError)) throw placedAt(error, element);
    context.sources.warn({ message: `the query failed: ${error.message}`, location: locationOf(element) });
    out.element(name(settings['doc-element']), {}, () => out.element(name('error'), {}, error.message));
  }
}
