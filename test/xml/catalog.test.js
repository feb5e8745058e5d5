import t from 'tap';
import { readCatalog } from '../../dist/xml/catalog.js';

const ROOT = 'file:///site/';
const xml = (entries) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

/** The catalog that starts at the first file. */
function catalogOf(files, warn) {
  const read = (uri) => files[uri.slice(ROOT.length)] && Buffer.from(files[uri.slice(ROOT.length)]);
  return readCatalog([ROOT + Object.keys(files)[0]], read, warn);
}

t.test('a system entry wins over a public one, and targets resolve against xml:base', async (t) => {
  const catalog = catalogOf({
    'dtd/catalog.xml': xml(`
      <public publicId="-//A//DTD  Doc//EN" uri="public.dtd"/>
      <group xml:base="v2/"><system systemId="http://a.example/my doc.dtd" uri="system.dtd"/></group>
      <group prefer="system"><public publicId="shy" uri="shy.dtd"/></group>`),
  });
  const publicId = '-//A//DTD Doc//EN';
  t.equal(catalog.external({ publicId, systemId: 'other.dtd' }), `${ROOT}dtd/public.dtd`);
  t.equal(catalog.external({ publicId, systemId: 'http://a.example/my%20doc.dtd' }), `${ROOT}dtd/v2/system.dtd`);
  t.equal(catalog.external({ publicId: 'shy', systemId: 'other.dtd' }), undefined);
  t.equal(catalog.external({ publicId: 'shy' }), `${ROOT}dtd/shy.dtd`);
});

t.test('an exact entry wins over the longest rewrite, and that over a suffix', async (t) => {
  const catalog = catalogOf({
    'catalog.xml': xml(`
      <uriSuffix uriSuffix="/page.xsl" uri="suffix.xsl"/>
      <rewriteURI uriStartString="http://a.example/" rewritePrefix="short/"/>
      <rewriteURI uriStartString="http://a.example/xsl/" rewritePrefix="long/"/>
      <uri name="http://a.example/xsl/one.xsl" uri="exact.xsl"/>
      <rewriteSystem systemIdStartString="http://c.example/" rewritePrefix="system/"/>`),
  });
  t.equal(catalog.uri('http://a.example/xsl/one.xsl'), `${ROOT}exact.xsl`);
  t.equal(catalog.uri('http://a.example/xsl/page.xsl'), `${ROOT}long/page.xsl`);
  t.equal(catalog.uri('http://b.example/page.xsl'), `${ROOT}suffix.xsl`);
  t.equal(catalog.uri('http://c.example/x.xsl'), `${ROOT}system/x.xsl`);
  t.equal(catalog.external({ systemId: 'http://a.example/xsl/one.xsl' }), undefined);
});

t.test('next catalogs are searched in order, past missing, malformed and looping ones', async (t) => {
  const warnings = [];
  const next = (...names) => names.map((name) => `<nextCatalog catalog="${name}"/>`).join('');
  const files = {
    'catalog.xml': xml(next('absent.xml', 'broken.xml', 'a.xml', 'b.xml')),
    'broken.xml': '<catalog>',
    'a.xml': xml(`${next('catalog.xml')}<public publicId="x" uri="a.dtd"/>`),
    'b.xml': xml('<public publicId="x" uri="b.dtd"/><public publicId="y" uri="y.dtd"/>'),
  };
  const catalog = catalogOf(files, (problem) => warnings.push(problem.location.uri));
  const found = ['x', 'y', 'z'].map((publicId) => catalog.external({ publicId }));
  t.strictSame(found, [`${ROOT}a.dtd`, `${ROOT}y.dtd`, undefined]);
  t.strictSame(warnings, [`${ROOT}broken.xml`]);
});

t.test('a delegate has the last word on its identifiers', async (t) => {
  const catalog = catalogOf({
    'catalog.xml': xml('<delegatePublic publicIdStartString="-//A" catalog="a.xml"/><nextCatalog catalog="b.xml"/>'),
    'a.xml': xml('<public publicId="-//A//1" uri="1.dtd"/>'),
    'b.xml': xml('<public publicId="-//A//2" uri="2.dtd"/>'),
  });
  t.equal(catalog.external({ publicId: '-//A//1', systemId: 'x.dtd' }), `${ROOT}1.dtd`);
  t.equal(catalog.external({ publicId: '-//A//2', systemId: 'x.dtd' }), undefined);
});

t.test('a catalog may be in the older text form', async (t) => {
  const catalog = catalogOf({
    catalog: `-- PUBLIC "one" "commented.dtd" --
      OVERRIDE YES  SGMLDECL "xml.dcl"
      public "one"
             'dtd/one.dtd'
      BASE "more/"  SYSTEM "http://a.example/two.dtd" two.dtd  CATALOG next.xml`,
    'more/next.xml': xml('<public publicId="three" uri="three.dtd"/>'),
  });
  t.equal(catalog.external({ publicId: 'one', systemId: 'x' }), `${ROOT}dtd/one.dtd`);
  t.equal(catalog.external({ systemId: 'http://a.example/two.dtd' }), `${ROOT}more/two.dtd`);
  t.equal(catalog.external({ publicId: 'three' }), `${ROOT}more/three.dtd`);
});
