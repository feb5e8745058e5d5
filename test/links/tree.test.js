import fc from 'fast-check';
import t from 'tap';
import { scanLinks } from '../../dist/links/scan.js';
import { treeLinks } from '../../dist/links/tree.js';
import { buildTree } from '../../dist/xml/builder.js';
import { nameOf, XHTML_NAMESPACE, XLINK_NAMESPACE } from '../../dist/xml/name.js';
import { parseXml } from '../../dist/xml/parse.js';
import { serialize } from '../../dist/xml/serialize.js';
import { RAW_START } from '../../dist/xml/tree.js';

const SVG = 'http://www.w3.org/2000/svg';

t.test('the links and anchors of an ordinary page are found in its tree', async (t) => {
  const page = `<html><head><style>p { background: url(p.png) }</style><script src="s.js">'&lt;a href="no">'</script></head>
    <body><a href=" a.html " name="n"/><img id="i" name="no" srcset="1.png 1x, 2.png 2x"/><!--<a href="no">--></body></html>`;
  t.strictSame(treeLinks(parseXml(page, { uri: '' })), {
    links: ['p.png', 's.js', 'a.html', '1.png', '2.png'],
    anchors: ['n', 'i'],
  });
});

t.test('where a tree gives links, they are those of the page that is written from it', async (t) => {
  const rarely = (common, rare) =>
    fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...common) }, { weight: 1, arbitrary: fc.constantFrom(...rare) });
  const elements = rarely(
    [...'a A p img br head meta style script title'.split(' ').map((name) => nameOf(name)), nameOf('a', SVG)],
    [
      ...'base textarea xmp noscript _a é'.split(' ').map((name) => nameOf(name)),
      ...'style title script s:a s:style'.split(' ').map((name) => nameOf(name, SVG)),
      ...'h:a h:style script'.split(' ').map((name) => nameOf(name, XHTML_NAMESPACE)),
    ],
  );
  const attributes = rarely(
    'href src id name style srcset content class'.split(' ').map((name) => nameOf(name)),
    [nameOf('HREF'), nameOf('http-equiv'), nameOf('xlink:href', XLINK_NAMESPACE), nameOf('x:href', XLINK_NAMESPACE)],
  );
  const texts = rarely(
    ['a', '', ' b?c&d ', 'e 1x, f', 'url(g)', '@import "h";', '<a href=i>', '0; url=j', '&amp;', '-->'],
    ['é', '\x97', '"', '\tk\n', 'refresh', '</style><a href=l>', '</script><a href=m>', 'url(é)', '\0'],
  );
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(rarely(['text'], ['comment', 'raw']), texts),
      fc.tuple(
        elements,
        fc.array(fc.tuple(attributes, texts), { maxLength: 3 }),
        fc.array(tie('node'), { maxLength: 3 }),
      ),
    ),
  }));
  const write = (out, [kind, value, children]) => {
    if (kind === 'raw') return out.instruction(RAW_START, '');
    if (typeof kind === 'string') return out[kind](value);
    out.element(kind, {}, () => {
      for (const attribute of value) out.attribute(...attribute);
      for (const child of children) write(out, child);
    });
  };
  const outputs = fc.record({
    'html-version': fc.constantFrom('4', '5'),
    encoding: fc.constantFrom('UTF-8', 'US-ASCII'),
  });
  let answered = 0;
  const agrees = (nodes, output) => {
    const tree = buildTree('', (out) => write(out, [nameOf('html'), [], nodes]));
    const found = treeLinks(tree);
    if (!found) return true;
    answered++;
    const written = scanLinks(serialize(tree, { method: 'html', ...output }), `text/html; charset=${output.encoding}`);
    return (
      JSON.stringify([[...new Set(found.links)], [...new Set(found.anchors)]]) ===
      JSON.stringify([written.links, written.anchors])
    );
  };
  const pages = fc.array(node, { maxLength: 4 });
  t.doesNotThrow(() => fc.assert(fc.property(pages, outputs, agrees), { seed: 1, numRuns: 4000 }));
  t.ok(answered > 1000);
});
