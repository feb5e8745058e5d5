import { Command, CommanderError } from 'commander';
import { version } from '../build/version.js';
import { ignoreClosedPipe } from './closed-pipe.js';
import { commands, type Definition } from './commands.js';
import { flagsOf, withoutAliases } from './flags.js';

const UNUSABLE = 2;

const EXAMPLES = {
  'cocoon init my-site': 'start a new site',
  'cocoon build': 'write the site in this folder to build/site',
  'cocoon build --help': 'show the options of a command',
};

const EXIT_STATUS = `
Exit status:
  0  all is well
  1  a link is broken or a page failed; a build still writes all other pages
  2  the call, the settings or the root sitemap cannot be used`;

let isOutputLost = false;

/** A report that a full disk has cut short must not pass for a whole one. */
function reportLostOutput({ code, message }: NodeJS.ErrnoException): void {
  if (code === 'EPIPE' || isOutputLost) return;
  isOutputLost = true;
  process.stderr.write(`error  cannot write the output: ${message}\n`);
  process.once('exit', () => (process.exitCode = UNUSABLE));
}

/** Runs the command line, and gives its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  process.stdout.on('error', reportLostOutput);
  process.stderr.on('error', ignoreClosedPipe);
  let status = 0;
  const program = new Command('cocoon')
    .description('Builds a static site from an Apache Cocoon sitemap.')
    .version(version, '-v, --version')
    .exitOverride()
    .showHelpAfterError('Add --help to see how it is used.')
    .addHelpText('after', listed(EXAMPLES))
    .addHelpText('afterAll', EXIT_STATUS);
  for (const definition of commands) {
    const command = definition.declare(program.command(definition.name).description(definition.description));
    command.addHelpText('after', listed(definition.examples)).action(async () => {
      status = await perform(command, definition);
    });
  }
  try {
    await program.parseAsync(withCommand(withoutAliases(args)), { from: 'user' });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : UNUSABLE;
  }
}

async function perform(command: Command, definition: Definition): Promise<number> {
  const flags = flagsOf(command);
  const [{ run }, { Printer }] = await Promise.all([definition.load(), import('./printer.js')]);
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

function listed(examples: Definition['examples']): string {
  const width = Math.max(...Object.keys(examples).map((call) => call.length));
  const lines = Object.entries(examples).map(([call, what]) => `\n  ${call.padEnd(width)}  ${what}`);
  return `\nExamples:${lines.join('')}`;
}
