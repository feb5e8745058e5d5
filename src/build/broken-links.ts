import { extname } from 'node:path';
import type { Problem } from '../diagnostic/site-error.js';
import { displayLocation } from '../source/uri.js';
import { buildTree } from '../xml/builder.js';
import { serialize } from '../xml/serialize.js';
import type { Finding } from './report.js';

/** The report of broken links, in the format that the extension of `path` asks for. */
export function brokenLinksReport(broken: readonly Finding[], path: string, context: string): string | Uint8Array {
  const described = ({ message, location }: Problem): string =>
    location ? `${displayLocation(location, context)}: ${message}` : message;
  const links = broken.map(({ uri = '', problem, referrers = [] }) => ({
    uri,
    message: described(problem),
    referrers,
  }));
  switch (extname(path).toLowerCase()) {
    case '.json':
      return `${JSON.stringify(links, undefined, 2)}\n`;
    case '.txt':
    case '.text':
    case '.log':
      return links
        .flatMap(({ uri, message, referrers }) => [
          uri,
          `  ${message}`,
          ...referrers.map((one) => `  linked by ${one || '/'}`),
        ])
        .map((line) => `${line.replace(/[\r\n]+/g, ' ')}\n`)
        .join('');
  }
  const tree = buildTree('', (out) =>
    out.element('broken-links', {}, () => {
      for (const { uri, message, referrers } of links) {
        out.element('link', { uri: printable(uri), message: printable(message) }, () => {
          for (const referrer of referrers) out.element('referrer', { uri: printable(referrer) });
        });
      }
    }),
  );
  return serialize(tree, { method: 'xml', indent: 'yes' });
}

/** XML cannot hold most control characters, even escaped. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, encodeURIComponent);
}
