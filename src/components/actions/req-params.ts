import { defineAction } from '../../pipeline/component.js';
import { text } from '../../pipeline/params.js';
import type { Request } from '../../pipeline/request.js';
import { valuesIn } from '../request/declared.js';

export default defineAction({
  summary: 'Runs its statements when the request has all the parameters named, and gives each by its name.',
  params: {
    parameters: text(
      'The names, with spaces between them. Names with a `*` must each stand for the same texts, and for at least one.',
      '',
    ),
  },
  act({ request, params, config }) {
    const wanted = [...valuesIn(config).values(), params.parameters].flatMap((names) => names.match(/\S+/g) ?? []);
    const families = wanted.filter((name) => name.includes('*')).map((pattern) => familyOf(pattern, request));
    const stems = new Set(families.map((family) => JSON.stringify([...family.keys()].sort())));
    if (stems.size > 1 || stems.has('[]')) return undefined;
    const names = [...wanted.filter((name) => !name.includes('*')), ...families.flatMap((one) => [...one.values()])];
    const found: [string, string][] = [];
    for (const name of names) {
      const value = request.param(name);
      if (value === undefined) return undefined;
      found.push([name, value]);
    }
    return Object.fromEntries(found);
  },
});

/** The names of the parameters that fit a pattern, by what its `*` stands for. */
function familyOf(pattern: string, request: Request): Map<string, string> {
  const star = pattern.indexOf('*');
  const [prefix, suffix] = [pattern.slice(0, star), pattern.slice(star + 1)];
  const names = request.params().flatMap(([name]) => (name.startsWith(prefix) && name.endsWith(suffix) ? name : []));
  return new Map(names.map((name) => [name.slice(star, name.length - suffix.length), name]));
}
