// Streams a generated XML file through the cleaning transformer, beside the bare parser.
//
//   node bench/stream.js [MEGABYTES] [ROUNDS]
//
// The pipeline reads, parses, cleans, writes XML and saves it. The bare parser is the pipeline's own, reading the same
// file and doing nothing with its events; saxes, which it builds on, is shown too. Speeds are by processor time. It fails
// if the pipeline needs 200 MB of memory, runs at under half the parser's speed or writes anything but the cleaned document.
import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, printTable, runMeasured, scratchFolder } from './measure.js';

const MOST_MEGABYTES = 200;
const LEAST_RATIO = 0.5;

const record = (n) => `
  <!-- record ${n} -->
  <entry id="e${n}" xml:lang="en">
    <title>The silk moth, part ${n}</title>
    <d:date when="2004-03-${10 + (n % 19)}"/>
    <p>A cocoon is one thread of about ${n % 900} metres, spun in three days &amp; <em>wound</em>, not cut.
      The weavers of Lyon called the finest of it “soie grège”.</p>
    <link href="entries/${n}.xml">more</link>
  </entry>`;

const cleaned = (xml) => xml.replace(/<!--.*?-->/g, '').replace(/(?<=^|>)\s+(?=<|$)/g, '');

/** Writes the input, and gives the digest of what cleaning it must give. */
function generate(path, megabytes) {
  const [file, hash] = [openSync(path, 'w'), createHash('sha1')];
  const write = (xml) => (hash.update(cleaned(xml)), writeSync(file, xml));
  let size = write('<?xml version="1.0" encoding="UTF-8"?>\n<entries xmlns="urn:entries" xmlns:d="urn:dates">');
  for (let n = 0; size < megabytes * 2 ** 20; n += 1000) {
    size += write(Array.from({ length: 1000 }, (_, index) => record(n + index)).join(''));
  }
  write('\n</entries>\n');
  closeSync(file);
  return hash.digest('hex');
}

const JOBS = {
  async parser(input) {
    const { XmlStreamParser } = await import('../dist/xml/parse-stream.js');
    const handler = { startElement() {}, attribute() {}, endElement() {}, text() {}, comment() {}, instruction() {} };
    const parser = new XmlStreamParser(handler, { uri: input });
    for await (const chunk of createReadStream(input)) parser.write(chunk);
    parser.end();
  },
  async saxes(input) {
    const { SaxesParser } = (await import('saxes')).default;
    const parser = new SaxesParser({ xmlns: true });
    for await (const text of createReadStream(input, 'utf8')) parser.write(text);
    parser.close();
  },
  async pipeline(input, output) {
    const { clean, fromFile, parse, pipeline, toFile, writeXml } = await import('cocoon/pipeline');
    await pipeline(fromFile(input)).pipe(parse()).pipe(clean()).pipe(writeXml()).end(toFile(output)).run();
  },
};

async function compare(megabytes, rounds) {
  const folder = scratchFolder();
  const [input, output] = [join(folder, 'in.xml'), join(folder, 'out.xml')];
  const expected = generate(input, megabytes);
  const size = statSync(input).size / 2 ** 20;
  const names = Object.keys(JOBS);
  const measure = (name) => runMeasured([process.execPath, fileURLToPath(import.meta.url), name, input, output]);
  const runs = Array.from({ length: rounds }, () => names.map(measure));
  const results = names.map((name, index) => ({
    name,
    speed: size / median(runs.map((round) => Number(round[index].stdout))),
    peak: Math.max(...runs.map((round) => round[index].megabytes)),
  }));
  const [parser, , pipeline] = results;
  const row = ({ name, speed, peak }) => [name, speed.toFixed(1), (speed / parser.speed).toFixed(2), peak.toFixed(0)];
  printTable([[`${size.toFixed(0)} MB of XML`, 'MB/s', 'of the parser’s', 'peak MB'], ...results.map(row)]);

  const hash = createHash('sha1');
  for await (const chunk of createReadStream(output)) hash.update(chunk);
  if (hash.digest('hex') !== expected) throw new Error('the output is not the cleaned document');
  if (pipeline.peak >= MOST_MEGABYTES) throw new Error(`the pipeline needs ${MOST_MEGABYTES} MB or more`);
  if (pipeline.speed < parser.speed * LEAST_RATIO)
    throw new Error('the pipeline runs at under half the parser’s speed');
}

const [first = '1024', ...rest] = process.argv.slice(2);
if (first in JOBS) {
  await JOBS[first](...rest);
  const { user, system } = process.cpuUsage();
  console.log((user + system) / 1e6);
} else {
  await compare(Number(first), Number(rest[0] ?? 1));
}
