import type { Command } from 'commander';
import { addCrawlFlags, addReachFlags, addSiteFlags, portNumber, type Flags } from './flags.js';
import type { Printer } from './printer.js';

/** A command's work, which gives its exit status. */
export type Run<F extends Flags = Flags> = (args: readonly string[], flags: F, printer: Printer) => Promise<number>;

export interface Definition {
  readonly name: string;
  readonly description: string;
  /** Adds its arguments and options. */
  declare(command: Command): Command;
  /** Calls, each with what it does. */
  readonly examples: Readonly<Record<string, string>>;
  /** Its code, which loads only when it is run. */
  load(): Promise<{ run: Run }>;
}

const STARTS = ['[uri...]', 'where the crawl starts (default: the home page)'] as const;
const JSON_FLAG = ['--json', 'print the result as JSON'] as const;
const POLL = ['--poll', 'look for changes at intervals; for containers and network drives'] as const;

export const commands: readonly Definition[] = [
  {
    name: 'init',
    description: 'start a new site; no file is overwritten',
    declare: (command) => command.argument('[folder]', 'where to put it (default: the current one)'),
    examples: { 'cocoon init my-site': 'start a site in a new folder' },
    load: () => import('./init.js'),
  },
  {
    name: 'build',
    description: 'crawl the site and write its files',
    declare: (command) => addCrawlFlags(addSiteFlags(command.argument(...STARTS).option(...JSON_FLAG))),
    examples: {
      'cocoon build -c old-site -d public': 'build another folder',
      'cocoon build --all --strict': 'build unlinked pages too, and fail on a warning',
      'cocoon build -r no about.html': 'build one page',
      'cocoon build -b broken.txt': 'list every broken link',
    },
    load: () => import('./build.js'),
  },
  {
    name: 'watch',
    description: 'build, then rebuild what each change touches',
    declare: (command) => addCrawlFlags(addSiteFlags(command.argument(...STARTS).option(...POLL))),
    examples: { 'cocoon watch -d /var/www/html': 'keep a web server’s folder up to date' },
    load: () => import('./watch.js'),
  },
  {
    name: 'serve',
    description: 'preview the site; pages are made on request and reload when their sources change',
    declare: (command) =>
      addReachFlags(
        addSiteFlags(
          command
            .option('--port <number>', 'the port (default: 8888, or else the next free one)', portNumber)
            .option('--host <address>', 'the address to listen on (default: 127.0.0.1, for this machine alone)')
            .option('--open', 'open the site in a browser')
            .option('--write', 'let the site’s own forms change its sources')
            .option('--no-reload', 'leave open pages as they are, and add no script to them')
            .option(...POLL),
        ),
      ),
    examples: {
      'cocoon serve --open': 'preview the site in this folder',
      'cocoon serve --host 0.0.0.0': 'let other devices on the network see it',
    },
    load: () => import('./serve.js'),
  },
  {
    name: 'check',
    description: 'list what is wrong or unsupported in a site, without building it',
    declare: (command) => addSiteFlags(command.option(...JSON_FLAG).option('--strict', 'let warnings fail the check')),
    examples: { 'cocoon check -c old-site': 'see what stands between an old site and its files' },
    load: () => import('./check.js'),
  },
  {
    name: 'explain',
    description: 'show the way of one URI through the sitemap',
    declare: (command) =>
      addSiteFlags(
        command
          .argument('<uri>', 'such as index.html, or cocoon:/menu for an internal pipeline')
          .option('--stage <number>', 'print only what that stage gives')
          .option(...JSON_FLAG),
      ),
    examples: {
      'cocoon explain index.html': 'the sitemap lines, variables, stages and files',
      'cocoon explain index.html --stage 2': 'the XML after the second stage',
    },
    load: () => import('./explain.js'),
  },
];
