import t from 'tap';
import { parseProperties } from '../../dist/source/properties.js';
import { echo, echoSite, match } from '../support/echo.js';
import { sitemap, sitemapOf, writeFiles } from '../support/site.js';

const instance = (name, javaName, config = '') =>
  `<component-instance name="${name}" class="org.apache.cocoon.components.modules.input.${javaName}">${config}</component-instance>`;
const xconf = (...instances) => `<cocoon><input-modules>${instances.join('')}</input-modules></cocoon>`;

/** A site whose page `NAME?key=KEY` is the value of `{NAME:KEY}`, for each of `names`. */
function asking(t, names, options) {
  const get = echoSite(t, names.map((name) => match(name, echo(`{${name}:{request-param:key}}`))).join(''), options);
  return Object.assign((name, key) => get.say(`${name}?key=${encodeURIComponent(key)}`), get);
}

t.test('the request module takes a property or an XPath, and asks no more than it needs', async (t) => {
  const value = async (template, uri, request) => echoSite(t, echo(template))(uri, request);
  t.match(await value('{request:sitemapURI} {request:requestURI} {baselink:SitemapBaseLink}', 'a/b%20c?v=1'), {
    text: 'a/b c /a/b%20c ../',
    queryRead: false,
  });
  const server = '{request:serverName}:{request:serverPort}{request:contextPath} {request:locale}';
  t.equal((await value(server, '')).text, 'localhost:80 en_US');
  t.equal((await value(server, '', { headers: { host: 'a:81', 'accept-language': 'de' } })).text, 'a:81 de');
  const paths = "{request:parameters/p} {request:substring-after(sitemapURI, '/')} {request:locale/country}{request:x}";
  t.equal((await value(paths, 'a/b?p=1&p=2')).text, '1 b US');
});

t.test('objects in attributes are reached by XPath and as sources', async (t) => {
  const user = { name: 'Ada', tags: ['x', 'y'] };
  const attributes = new Map(Object.entries({ user, session: new Map([['user', user]]) }));
  const read = match('read', '<map:read src="module:request-attr:user#name"/>');
  const { say } = echoSite(t, read + echo('{session:attributes/user/name} {user:tags[2]}'), {
    files: { 'cocoon.xconf': xconf(instance('user', 'JXPathMetaModule', '<from-parameter>user</from-parameter>')) },
  });
  t.strictSame(
    [await say('', { attributes }), await say('read', { attributes }), await say('')],
    ['Ada y', 'Ada', ' '],
  );
});

t.test('a global variable comes from the nearest sitemap, then from the site’s properties', async (t) => {
  const withGlobals = (variables, statements) =>
    sitemapOf(`<map:pipelines><map:component-configurations><global-variables>${variables}</global-variables>
      </map:component-configurations><map:pipeline>${statements}</map:pipeline></map:pipelines>`);
  const read = match('read', '<map:read src="module:global:a"/>');
  const { say } = echoSite(t, '', {
    files: {
      'sitemap.xmap': withGlobals('<a>outer</a><b> B </b>', `${read}<map:mount uri-prefix="sub/" src="sub.xmap"/>`),
      'sub.xmap': withGlobals('<a>first</a><a>inner</a>', read + echo('{global:a}{global:b}{global:c}{global:d}')),
      'WEB-INF/properties/site.properties': 'c=C',
    },
  });
  t.strictSame([await say('sub/'), await say('read'), await say('sub/read')], ['innerBC', 'outer', 'inner']);
});

t.test('settings come from --define and SOURCE_DATE_EPOCH, never from the machine', async (t) => {
  process.env.SOURCE_DATE_EPOCH = '86400';
  t.teardown(() => delete process.env.SOURCE_DATE_EPOCH);
  const ask = asking(t, ['system-property', 'cocoon-properties', 'date'], { define: { 'site.name': 'Ours' } });
  t.equal(await ask('system-property', 'site.name'), 'Ours');
  t.equal(await ask('cocoon-properties', 'site.name'), 'Ours');
  for (const key of ['user.home', 'PATH']) t.equal(await ask('system-property', key), '');
  t.equal(await ask('date', 'yyyy-MM-dd HH:mm'), '1970-01-02 00:00');
  t.equal(await ask('date', 'date'), 'Fri Jan 02 00:00:00 UTC 1970');
});

t.test('modules escape text and find paths', async (t) => {
  const latin = instance('latin', 'URLEncodeModule', '<encoding>ISO-8859-1</encoding>');
  const files = { 'cocoon.xconf': xconf(latin), 'a/menu.xml': '' };
  const ask = asking(t, ['url-encode', 'url-decode', 'latin', 'realpath', 'locate'], { files });
  t.equal(await ask('url-encode', 'a b&ü~*'), 'a+b%26%C3%BC%7E*');
  t.equal(await ask('latin', 'ü'), '%FC');
  t.equal(await ask('url-decode', 'a+%C3%BC%2B%'), 'a ü+%');
  t.equal(await ask('realpath', '/a'), `${ask.context}/a`);
  t.strictSame([await ask('locate', 'a/b/c/menu.xml'), await ask('locate', 'b/menu.xml')], ['a/menu.xml', '']);
});

t.test('declared modules nest, and an inner element reconfigures the module that it names', async (t) => {
  const modules = xconf(
    instance('defaults', 'DefaultsModule', '<values><skin>plain</skin><title/></values>'),
    instance('props', 'PropertiesFileModule', '<file src="site.properties"/>'),
    instance('xml', 'XMLFileModule', '<file src="{defaults:skin}.xml"/><namespace prefix="n" uri="urn:n"/>'),
    instance(
      'conf',
      'SimpleMappingMetaModule',
      '<input-module name="xml"><file src="cocoon://made"/></input-module>' +
        '<rm-prefix>c.</rm-prefix><mapping in="all" out="text()"/><prefix>/o/</prefix>',
    ),
    instance(
      'any',
      'ChainMetaModule',
      '<input-module name="defaults"/><input-module name="props"/><empty-as-null>true</empty-as-null>',
    ),
  );
  const names = ['xml', 'conf', 'any'];
  const pages = names.map((name) => match(name, echo(`{${name}:{request-param:key}}`))).join('');
  const ask = asking(t, [], {
    files: {
      'sitemap.xmap': sitemap(pages + match('made', echo('made'))),
      'WEB-INF/cocoon.xconf': modules,
      'site.properties': Buffer.from('title=Caf\xe9\r\nskin=other', 'latin1'),
      'plain.xml': '<a xmlns="urn:n" id="7"> text </a>',
    },
  });
  t.strictSame([await ask('any', 'skin'), await ask('any', 'title'), await ask('any', 'none')], ['plain', 'Café', '']);
  t.strictSame([await ask('xml', '/n:a'), await ask('xml', '//@id + 1'), await ask('xml', '/a')], ['text', '8', '']);
  t.equal(await ask('conf', 'c.all'), 'made');
  writeFiles(ask.context, { 'site.properties': Buffer.from('\ufefftitle=Thé', 'utf16le') });
  t.equal(await ask('any', 'title'), 'Thé');
});

t.test('a faulty module fails only the pages that use it', async (t) => {
  const conf = `<cocoon><flow-interpreters default="javascript"/><component role="a" class="org.example.A"/>
    <source-factories><component-instance name="*" class="org.example.Any"/></source-factories>
    <input-modules><pool-max>4</pool-max><component-instance name="java" class="org.example.Module"/>
    ${instance('loop', 'ChainMetaModule', '<input-module name="loop"/>')}${instance('bare', 'XMLFileModule')}
    ${instance('cocoon-properties', 'PropertiesFileModule', '<file src="resource://org/apache/cocoon/cocoon.properties"/>')}
    </input-modules></cocoon>`;
  const names = ['constant', 'java', 'loop', 'bare', 'globl', 'cocoon-properties'];
  const ask = asking(t, names, { files: { 'cocoon.xconf': conf } });
  t.strictSame([await ask('constant', 'fine'), await ask('cocoon-properties', 'version')], ['fine', '']);
  t.match(await ask('java', 'a'), /^cocoon.xconf:3 .*org.example.Module/);
  t.match(await ask('loop', 'a'), 'leads back to itself');
  t.match(await ask('bare', 'a'), 'cocoon.xconf:4 this input module needs a <file');
  t.match(await ask('globl', 'a'), 'did you mean "global"?');
});

t.test('properties files have Java’s syntax', async (t) => {
  const text = '# a \\\n! b\n  a = 1 \nb:x\\\n   y\nc\\ d  e=f#\nempty\nu=\\u00e9\\t\\\\\nlast=z\\';
  t.strictSame(Object.fromEntries(parseProperties(text)), {
    a: '1 ',
    b: 'xy',
    'c d': 'e=f#',
    empty: '',
    u: 'é\t\\',
    last: 'z',
  });
});
