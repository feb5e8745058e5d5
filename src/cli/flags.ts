import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Options } from '../build/options.js';

/** The flags of a command that opens a site. */
export interface Flags extends Options {
  readonly verbose?: boolean;
  readonly json?: boolean;
}

/** Apache Cocoon's long names, for old scripts. */
const ALIASES: Readonly<Record<string, string>> = {
  contextDir: 'context',
  destDir: 'dest',
  workDir: 'work',
  brokenLinkFile: 'broken-links',
  uriFile: 'uri-file',
  followLinks: 'follow-links',
  confirmExtensions: 'confirm-extensions',
  defaultFilename: 'default-filename',
  userAgent: 'user-agent',
  uris: 'group',
};

const JAVA_ONLY = [
  '-k, --logKitconfig <file>',
  '-l, --Logger <name>',
  '-u, --logLevel <level>',
  '-C, --configFile <file>',
  '-L, --loadClass <class>',
  '-P, --precompileOnly [yes]',
];

/** The arguments with Apache Cocoon's long names replaced by today's. */
export function withoutAliases(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const renamed = (arg: string): string =>
    arg.replace(/^--(\w+)(?==|$)/, (whole, name: string) =>
      Object.hasOwn(ALIASES, name) ? `--${ALIASES[name]}` : whole,
    );
  return args.map((arg, index) => (index < end ? renamed(arg) : arg));
}

/** The flags that say which site is meant and how it answers. */
export function addSiteFlags(command: Command): Command {
  command
    .optionsGroup('The site:')
    .option('-c, --context <folder>', 'the folder with sitemap.xmap (default: the current one)')
    .option('-d, --dest <folder>', 'where the files go (default: build/site)')
    .option('-w, --work <folder>', 'for the cache and the record of written files (default: .cocoon in the context)')
    .option('-x, --xconf <file>', 'the settings file (default: cli.xconf in the context)')
    .option('--base <url>', 'the URL or path that the site is published under')
    .option('--allow <folder|origin>', 'let the site read a folder outside it, or a host; repeatable', list)
    .option('--define <name=value>', 'set {system-property:name}; repeatable', pairs)
    .option('--limit <name=number>', 'change a limit; repeatable', pairs)
    .option('-e, --confirm-extensions <yes|no>', 'add the extension that a type needs (default: yes)', yesOrNo)
    .option('-D, --default-filename <name>', 'the file for a URI that ends in a slash (default: index.html)')
    .option('-a, --user-agent <text>', 'the User-Agent header of requests')
    .option('-p, --accept <types>', 'the Accept header of requests')
    .option('--no-cache', 'use nothing from earlier builds, and keep nothing')
    .option('-V, --verbose', 'show every page of a problem, xsl:message output, and stack traces');
  for (const flags of JAVA_ONLY) {
    const option = new Option(flags).hideHelp();
    const note = `note  ${option.short} (${option.long}) only means something to Java, and is ignored\n`;
    command.addOption(option).on(`option:${option.name()}`, () => process.stderr.write(note));
  }
  return command;
}

/** The flags that say which pages the site has. */
export function addReachFlags(command: Command): Command {
  return command
    .optionsGroup('The crawl:')
    .option('-f, --uri-file <file>', 'further start URIs, one a line')
    .option('-n, --group <name>', 'build one <uris> group of the settings file')
    .option('-r, --follow-links <yes|no>', 'build the pages that links lead to (default: yes)', yesOrNo)
    .option('--include <glob>', 'follow only links that match; repeatable', list)
    .option('--exclude <glob>', 'follow no link that matches; repeatable', list)
    .option('--all', 'also build the pages that nothing links to');
}

/** The flags that say what is crawled, and how. */
export function addCrawlFlags(command: Command): Command {
  return addReachFlags(command)
    .option('-b, --broken-links <file>', 'list broken links in a .xml, .json or .txt file')
    .option('--strict', 'let warnings fail the build')
    .option('--jobs <number>', 'how many threads build pages (default: by cores and work)');
}

/** What was given on a command line. The settings check the values. */
export function flagsOf(command: Command): Flags {
  const { limit, cache, ...rest } = command.opts<Flags & { limit?: Options['limits'] }>();
  return { ...rest, limits: limit, cache: cache ? undefined : false };
}

export function portNumber(value: string): number {
  if (/^\d+$/.test(value) && Number(value) <= 65535) return Number(value);
  throw new InvalidArgumentError('Write a number from 0 to 65535.');
}

function list(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function pairs(pair: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
  if (name === undefined || value === undefined) throw new InvalidArgumentError('Write it as name=value.');
  return { ...earlier, [name]: value };
}

function yesOrNo(value: string): boolean {
  if (/^(yes|y|true|no|n|false)$/i.test(value)) return /^[yt]/i.test(value);
  throw new InvalidArgumentError('Write yes or no.');
}
