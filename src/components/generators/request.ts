import { defineGenerator } from '../../pipeline/component.js';
import { flag } from '../../pipeline/params.js';
import { buildTree } from '../../xml/builder.js';
import { nameOf, type Name } from '../../xml/name.js';
import { parseXml } from '../../xml/parse.js';
import { attributeText, requestUri } from '../request/state.js';

const h = (local: string): Name => nameOf(`h:${local}`, 'http://apache.org/cocoon/request/2.0');

export default defineGenerator({
  summary:
    'Describes the request as `h:request`: its headers, its parameters and the statement’s own. ' +
    'The value of a parameter whose name starts with `xml:` is parsed.',
  params: { 'generate-attributes': flag('Lists the request’s attributes too.', false) },
  generate: ({ request, src = '', parameters, params, sources }) =>
    buildTree(sources.base, (out) => {
      const list = <T>(outer: string, inner: string, items: Iterable<[string, T]>, write: Write<T>): void =>
        out.element(h(outer), {}, () => {
          for (const [name, item] of items) out.element(h(inner), { name }, () => write(item, name));
        });
      const text: Write<string> = (value) => out.text(value);
      const values: Write<string[]> = (all, name) => {
        const copy = (value: string): void =>
          out.copy(parseXml(Buffer.from(value), { uri: `request-param:${name}`, limits: sources.limits }));
        for (const value of all) out.element(h('value'), {}, name.startsWith('xml:') ? () => copy(value) : value);
      };
      out.element(h('request'), { target: requestUri(request), sitemap: request.path, source: src }, () => {
        list('requestHeaders', 'header', request.headers(), text);
        list('requestParameters', 'parameter', byName(request.params()), values);
        if (params['generate-attributes']) {
          const attributes = [...request.attributes()].filter(([name]) => name !== 'session');
          list('requestAttributes', 'attribute', attributes, (value) =>
            out.element(h('value'), {}, attributeText(value)),
          );
        }
        list('configurationParameters', 'parameter', Object.entries(parameters), text);
        out.element(h('remoteUser'));
      });
    }),
});

type Write<T> = (item: T, name: string) => void;

function byName(pairs: readonly [string, string][]): Map<string, string[]> {
  const groups = new Map<string, string[]>(pairs.map(([name]) => [name, []]));
  for (const [name, value] of pairs) groups.get(name)?.push(value);
  return groups;
}
