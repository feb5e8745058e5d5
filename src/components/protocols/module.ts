import { SiteError } from '../../diagnostic/site-error.js';
import { isXmlNode, treeOf } from '../../jxpath/editable.js';
import { compileJXPath } from '../../jxpath/index.js';
import { defineProtocol } from '../../pipeline/component.js';
import { moduleObject } from '../request/module-object.js';

export default defineProtocol({
  summary:
    '`module:request-param:doc` is the value of `{request-param:doc}`. An attribute may hold text, bytes or XML, ' +
    'and an XPath after `#` picks a part of it.',
  async load(uri, context) {
    const [, name, key = '', path] = /^[^:]*:([^:#]+):([^#]*)(?:#(.+))?/s.exec(uri) ?? [];
    if (name === undefined) throw new SiteError(`"${uri}" must name an input module and a key, as module:name:key`);
    const whole = await moduleObject(context, name, key);
    const value = path === undefined || whole === undefined ? whole : compileJXPath(path).node(whole);
    if (value === undefined || value === null) return undefined;
    if (isXmlNode(value)) return { kind: 'tree', tree: treeOf(value, uri) };
    return { kind: 'bytes', body: value instanceof Uint8Array ? value : Buffer.from(String(value)) };
  },
});
