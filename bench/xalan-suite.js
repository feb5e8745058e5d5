// Runs the conformance cases of apache/xalan-test through a sitemap.
//
//   node bench/xalan-suite.js XALAN_TEST_FOLDER [APACHE_COCOON_COMMAND]
//
// A case counts if its gold file is an XML document. The command is run as `COMMAND SITE OUT -f URIS`; with it, only the
// cases that Apache Cocoon passes are held against the target.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resolveSettings } from '../dist/build/settings.js';
import { Site } from '../dist/site/site.js';
import { parseXml } from '../dist/xml/parse.js';

const TARGET = 0.99;

const SITEMAP = `<map:sitemap xmlns:map="http://apache.org/cocoon/sitemap/1.0"><map:pipelines><map:pipeline>
  <map:match pattern="**.out">
    <map:generate src="conf/{1}.xml"/>
    <map:transform type="xalan" src="conf/{1}.xsl"/>
    <map:serialize type="xml"/>
  </map:match>
</map:pipeline></map:pipelines></map:sitemap>`;

/** A node without its prefixes and the order of its attributes. White space is collapsed, as gold files are indented. */
function canonical(node) {
  const name = `{${node.name.uri}}${node.name.local}`;
  if (node.kind === 'attribute') return `${name}=${JSON.stringify(node.value)}`;
  if (node.kind === 'text') return node.value.trim().replace(/\s+/g, ' ');
  if (!node.children) return `<${node.kind} ${name} ${node.value.trim().replace(/\s+/g, ' ')}>`;
  return `<${name} ${(node.attributes ?? []).map(canonical).sort().join(' ')}>${node.children.map(canonical).join('')}</>`;
}

function documentIn(bytes) {
  try {
    return canonical(parseXml(bytes, { uri: 'file:///result.xml' }));
  } catch {
    return undefined;
  }
}

const documentAt = (path) => (existsSync(path) ? documentIn(readFileSync(path)) : undefined);

function difference(expected, { body, problem }) {
  if (!body) return `${problem.message} (line ${problem.location?.line})`;
  const actual = documentIn(body) ?? 'not XML';
  let same = 0;
  while (same < expected.length && expected[same] === actual[same]) same++;
  const near = (text) => text.slice(Math.max(0, same - 30), same + 50);
  return actual === expected ? undefined : `expected …${near(expected)}… but got …${near(actual)}…`;
}

const [suite, peer] = process.argv.slice(2);
if (!suite) throw new Error('usage: node bench/xalan-suite.js XALAN_TEST_FOLDER [APACHE_COCOON_COMMAND]');
const golds = join(suite, 'tests/conf-gold');
const folder = mkdtempSync(join(tmpdir(), 'xalan-suite-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const context = join(folder, 'site');
cpSync(join(suite, 'tests/conf'), join(context, 'conf'), { recursive: true });
writeFileSync(join(context, 'sitemap.xmap'), SITEMAP);

const exists = (uri, extension) => existsSync(join(context, 'conf', uri.replace(/out$/, extension)));
let cases = readdirSync(golds, { recursive: true })
  .filter((uri) => uri.endsWith('.out') && exists(uri, 'xsl') && exists(uri, 'xml'))
  .sort()
  .map((uri) => ({ uri, expected: documentAt(join(golds, uri)) }))
  .filter(({ expected }) => expected !== undefined);

if (peer) {
  const [out, list] = [join(folder, 'peer'), join(folder, 'uris')];
  writeFileSync(list, cases.map(({ uri }) => `${uri}\n`).join(''));
  spawnSync(peer, [context, out, '-e', 'no', '-r', 'no', '-f', list], { stdio: 'ignore' });
  const passed = cases.filter(({ uri, expected }) => documentAt(join(out, uri)) === expected);
  console.log(`Apache Cocoon passes ${passed.length} of ${cases.length}`);
  cases = passed;
}

const site = new Site(resolveSettings({ context, dest: join(folder, 'out') }).site);
let passed = 0;
for (const { uri, expected } of cases) {
  const fault = difference(expected, (await site.respond({ uri }, site.snapshot())).answer);
  if (fault) console.log(`${uri}: ${fault}`);
  else passed++;
}
console.log(`cocoon passes ${passed} of ${cases.length} (${((100 * passed) / cases.length).toFixed(1)}%)`);
process.exitCode = passed / cases.length >= TARGET ? 0 : 1;
