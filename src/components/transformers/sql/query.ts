import { SiteError } from '../../../diagnostic/site-error.js';
import { didYouMean } from '../../../diagnostic/suggest.js';
import { textOfValue } from '../../../jxpath/properties.js';
import type { Variables } from '../../../pipeline/component.js';
import { buildTree } from '../../../xml/builder.js';
import { addCopy } from '../../../xml/copying.js';
import { serializeToString } from '../../../xml/serialize.js';
import { attributeOf, childElements, textOf, type Child, type Element } from '../../../xml/tree.js';
import type { Rows } from './database.js';
import { statementOf, type Piece, type Statement, type Value } from './statement.js';

export const SQL = 'http://apache.org/cocoon/SQL/2.0';

/** A row, by lower-case column name. */
export type Row = ReadonlyMap<string, Rows['rows'][number][number]>;

export function textOfCell(value: Value | bigint | undefined): string {
  return value instanceof Uint8Array ? Buffer.from(value).toString() : textOfValue(value);
}

/** Sites write these attributes with the prefix and without. */
export function optionOf(element: Element, name: string): string | undefined {
  return attributeOf(element, name) ?? attributeOf(element, name, SQL);
}

function markupOf({ children }: Element): string {
  const tree = buildTree('', (out) => children.forEach((child) => addCopy(out, child, { without: SQL })));
  return serializeToString(tree, { method: 'xml', 'omit-xml-declaration': 'yes' });
}

function ancestorValue(element: Element, ancestors: readonly Row[]): Value {
  const [name = '', level = '1'] = [optionOf(element, 'name'), optionOf(element, 'level')];
  const row = Number(level) >= 1 ? ancestors.at(-Number(level)) : undefined;
  if (!row) throw new SiteError(`there is no query ${level} levels around this one`);
  const value = row.get(name.toLowerCase());
  if (value === undefined) throw new SiteError(`that query has no column "${name}"${didYouMean(name, row.keys())}`);
  return typeof value === 'bigint' ? String(value) : value;
}

/** The statement of a `sql:execute-query`, inside the rows of those around it. */
export function statementFor(execute: Element, parameters: Variables, ancestors: readonly Row[]): Statement {
  const pieceOf = (child: Child): Piece => {
    if (child.kind !== 'element') return child.kind === 'text' ? child.value : '';
    const name = optionOf(child, 'name') ?? '';
    switch (child.name.local) {
      case 'substitute-value':
        return { value: Object.hasOwn(parameters, name) ? (parameters[name] ?? null) : null };
      case 'ancestor-value':
        return { value: ancestorValue(child, ancestors) };
      case 'escape-string':
        return {
          value: child.children
            .map(pieceOf)
            .map((one) => (typeof one === 'string' ? one : textOfCell(one.value)))
            .join(''),
        };
      case 'xml':
        return { value: markupOf(child) };
      default:
        throw new SiteError(`a query cannot hold ${child.name.qualified}`);
    }
  };
  const [query] = childElements(execute, 'query', SQL);
  if (!query) throw new SiteError(`${execute.name.qualified} needs a sql:query`);
  if (optionOf(query, 'isstoredprocedure') === 'true') throw new SiteError('SQLite has no stored procedures');
  return statementOf(query.children.map(pieceOf), (position) => {
    const given = childElements(execute, undefined, SQL).find((one) => Number(optionOf(one, 'nr')) === position);
    if (!given) throw new SiteError(`no sql:in-parameter has nr="${position}"`);
    return given.name.local === 'in-xml-parameter' ? markupOf(given) : (optionOf(given, 'value') ?? textOf(given));
  });
}
