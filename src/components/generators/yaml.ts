import { defineGenerator, srcOf } from '../../pipeline/component.js';
import { buildTree, type TreeBuilder } from '../../xml/builder.js';
import { addScalar, startValue } from '../formats/json-tree.js';
import { parseYaml, type YamlValue } from '../formats/yaml.js';

export default defineGenerator({
  summary: 'Parses the YAML 1.2 at `src` into the same XML as the `json` generator.',
  async generate(context) {
    const { sources } = context;
    const uri = sources.resolve(srcOf(context));
    const options = { start: { uri }, what: 'the YAML', schema: 'core', limits: sources.limits } as const;
    const value = parseYaml(await sources.text(uri), options);
    return buildTree(uri, (out) => add(out, value));
  },
});

function add(out: TreeBuilder, value: YamlValue, key?: string): void {
  if (typeof value !== 'object' || value === null) return addScalar(out, value, key);
  startValue(out, Array.isArray(value) ? 'array' : 'map', key);
  if (Array.isArray(value)) for (const item of value) add(out, item);
  else for (const [name, item] of value) add(out, item, String(name));
  out.endElement();
}
