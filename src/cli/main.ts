import { Command, CommanderError } from 'commander';
import { version } from '../build/version.js';
import {
  addCrawlFlags,
  addReachFlags,
  addSiteFlags,
  flagsOf,
  portNumber,
  withoutAliases,
  type Flags,
} from './flags.js';
import type { Printer } from './printer.js';

/** A command's work, which gives its exit status. Its code loads only when it is run. */
export type Run<F extends Flags = Flags> = (args: readonly string[], flags: F, printer: Printer) => Promise<number>;

const UNUSABLE = 2;
const POLL = 'look for changes at intervals; for containers and network drives';

/** Runs the command line, and gives its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  let status = 0;
  const action = <F extends Flags>(command: Command, load: () => Promise<{ run: Run<F> }>): void => {
    command.action(async () => {
      status = await perform(command, load);
    });
  };
  const program = new Command('cocoon')
    .description('Builds a static site from an Apache Cocoon sitemap.')
    .version(version, '-v, --version')
    .exitOverride()
    .showHelpAfterError('Add --help to see how it is used.')
    .addHelpText(
      'after',
      examples({
        'cocoon init my-site': 'start a new site',
        'cocoon build': 'write the site in this folder to build/site',
        'cocoon build --help': 'show the options of a command',
      }),
    );

  const init = program
    .command('init')
    .description('start a new site; no file is overwritten')
    .argument('[folder]', 'where to put it', '.');
  action(init, () => import('./init.js'));

  const build = program
    .command('build')
    .description('crawl the site and write its files')
    .argument('[uri...]', 'where the crawl starts (default: the home page)')
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples({
        'cocoon build -c old-site -d public': 'build another folder',
        'cocoon build --all --strict': 'build unlinked pages too, and fail on a warning',
        'cocoon build -r no about.html': 'build one page',
        'cocoon build -b broken.txt': 'list every broken link',
      }) + EXIT_STATUS,
    );
  action(addCrawlFlags(addSiteFlags(build)), () => import('./build.js'));

  const watch = program
    .command('watch')
    .description('build, then rebuild what each change touches')
    .argument('[uri...]', 'where the crawl starts (default: the home page)')
    .option('--poll', POLL)
    .addHelpText('after', examples({ 'cocoon watch -d /var/www/html': 'keep a web server’s folder up to date' }));
  action(addCrawlFlags(addSiteFlags(watch)), () => import('./watch.js'));

  const serve = program
    .command('serve')
    .description('preview the site; pages are made on request and reload when their sources change')
    .option('--port <number>', 'the port (default: 8888, or else the next free one)', portNumber)
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1, for this machine alone)')
    .option('--open', 'open the site in a browser')
    .option('--write', "let the site's own forms change its sources")
    .option('--no-reload', 'leave open pages as they are, and add no script to them')
    .option('--poll', POLL)
    .addHelpText(
      'after',
      examples({
        'cocoon serve --open': 'preview the site in this folder',
        'cocoon serve --host 0.0.0.0': 'let other devices on the network see it',
      }),
    );
  action(addReachFlags(addSiteFlags(serve)), () => import('./serve.js'));

  const check = program
    .command('check')
    .description('list what is wrong or unsupported in a site, without building it')
    .option('--json', 'print the result as JSON');
  action(addSiteFlags(check).option('--strict', 'let warnings fail the check'), () => import('./check.js'));

  const explain = program
    .command('explain')
    .description('show the way of one URI through the sitemap')
    .argument('<uri>', 'such as index.html, or cocoon:/menu for an internal pipeline')
    .option('--stage <number>', 'print only what that stage gives')
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples({
        'cocoon explain index.html': 'the sitemap lines, variables, stages and files',
        'cocoon explain index.html --stage 2': 'the XML after the second stage',
      }),
    );
  action(addSiteFlags(explain), () => import('./explain.js'));

  try {
    await program.parseAsync(withCommand(withoutAliases(args)), { from: 'user' });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : UNUSABLE;
  }
}

const EXIT_STATUS = `

Exit status:
  0  built
  1  a link is broken or a page failed; all other pages are written
  2  the call, the settings or the root sitemap cannot be used`;

async function perform<F extends Flags>(command: Command, load: () => Promise<{ run: Run<F> }>): Promise<number> {
  const flags = flagsOf(command) as F;
  const [{ run }, { Printer }] = await Promise.all([load(), import('./printer.js')]);
  const printer = new Printer(flags);
  try {
    return await run(command.args, flags, printer);
  } catch (error) {
    printer.failure(error);
    return UNUSABLE;
  }
}

/** Apache Cocoon's command line has no commands, or the word `cli`, so its calls mean `build`. */
function withCommand([first, ...rest]: readonly string[]): string[] {
  if (first === undefined) return ['--help'];
  if (first === 'cli') return ['build', ...rest];
  return /^-(?!(h|v|-help|-version)$)/.test(first) ? ['build', first, ...rest] : [first, ...rest];
}

function examples(lines: Readonly<Record<string, string>>): string {
  const width = Math.max(...Object.keys(lines).map((call) => call.length));
  return `\nExamples:${Object.entries(lines)
    .map(([call, what]) => `\n  ${call.padEnd(width)}  ${what}`)
    .join('')}`;
}
