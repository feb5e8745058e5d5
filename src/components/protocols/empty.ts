import { defineProtocol } from '../../pipeline/component.js';
import { buildTree } from '../../xml/builder.js';

export default defineProtocol({
  summary: '`empty:` is a document with nothing in it, and `empty:page` is `<page/>`.',
  load(uri) {
    const name = uri.slice(uri.indexOf(':') + 1).trim();
    if (name === '') return { kind: 'tree', tree: buildTree(uri, () => {}) };
    return { kind: 'bytes', body: Buffer.from(`<${name}/>`), type: 'text/xml' };
  },
});
