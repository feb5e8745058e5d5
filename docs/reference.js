// Writes the two reference pages from the declarations of the commands and the components: `npm run docs`.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { commands } from '../dist/cli/commands.js';
import { listings } from '../dist/site/library.js';

const KINDS = {
  generator: 'Generators',
  transformer: 'Transformers',
  serializer: 'Serializers',
  reader: 'Readers',
  matcher: 'Matchers',
  selector: 'Selectors',
  action: 'Actions',
  module: 'Input modules',
  protocol: 'Protocols',
};

const NOTE = '<!-- Written by docs/reference.js. Change the declarations in src/, and run: npm run docs -->';

const code = (text) => `\`${text}\``;
const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;
const page = (title, blocks) => `${[`# ${title}`, NOTE, ...blocks.filter(Boolean)].join('\n\n')}\n`;

/** Text for a table's cell. In a code span `<` is plain already. */
const escaped = (cell) => cell.replace(/`[^`]*`|</g, (text) => (text === '<' ? '&lt;' : text)).replaceAll('|', '\\|');

function table(heading, rows) {
  const line = (cells) => `| ${cells.map((cell) => escaped(cell)).join(' | ')} |`;
  return rows.length > 0 && [heading, heading.map(() => '---'), ...rows].map(line).join('\n');
}

function commandsPage() {
  const declared = commands.map((definition) => ({ ...definition, command: definition.declare(new Command()) }));
  const shown = ({ command }) => command.options.filter(({ hidden }) => !hidden);
  const shared = new Map(declared.flatMap(shown).flatMap((one) => (one.helpGroupHeading ? [[one.flags, one]] : [])));
  const takers = ({ flags }) => declared.filter((one) => shown(one).some((option) => option.flags === flags));
  const group = (heading) => {
    const options = [...shared.values()].filter((option) => option.helpGroupHeading === heading);
    const rows = options.map((option) => [
      code(option.flags),
      option.description,
      takers(option)
        .map(({ name }) => name)
        .join(', '),
    ]);
    return [`## Options for ${heading.toLowerCase().replace(':', '')}`, table(['option', 'meaning', 'commands'], rows)];
  };
  const section = (definition) => {
    const { name, description, examples, command } = definition;
    const width = Math.max(...Object.keys(examples).map((call) => call.length));
    const calls = Object.entries(examples).map(([call, what]) => `${call.padEnd(width)}  # ${what}`);
    const rows = [
      ...command.registeredArguments.map((argument) => [code(argument.name()), argument.description]),
      ...shown(definition).flatMap((option) =>
        option.helpGroupHeading ? [] : [[code(option.flags), option.description]],
      ),
    ];
    return [
      `## cocoon ${name}`,
      sentence(description),
      `\`\`\`sh\n${calls.join('\n')}\n\`\`\``,
      table(['takes', 'meaning'], rows),
    ];
  };
  return page('Commands', [
    'Options can also stand in [`cli.xconf`](building.md#clixconf). [Building](building.md#exit-status) has the exit status.',
    ...declared.flatMap(section),
    ...[...new Set([...shared.values()].map((option) => option.helpGroupHeading))].flatMap(group),
  ]);
}

/** The names of one kind, with those that share a component together. */
async function componentsOf(kind) {
  const components = new Map();
  for (const listing of listings[kind].toSorted(
    (a, b) => Number(!!a.defaults) - Number(!!b.defaults) || (a.name < b.name ? -1 : 1),
  )) {
    const { default: component } = await listing.load();
    components.set(component, [...(components.get(component) ?? []), listing]);
  }
  return [...components].sort(([, [a]], [, [b]]) => (a.name < b.name ? -1 : 1));
}

function componentSection([{ summary, params = {} }, names]) {
  if (!summary) throw new Error(`the component "${names[0].name}" has no summary`);
  const presets = names.flatMap(({ name, defaults = {}, mimeType }) => {
    const values = Object.entries({ ...defaults, ...(mimeType && { 'mime-type': mimeType }) });
    return values.length === 0
      ? []
      : `${code(name)} sets ${values.map(([key, value]) => code(`${key}="${value}"`)).join(', ')}.`;
  });
  const classes = names.flatMap(({ javaClasses = [] }) =>
    javaClasses.map((name) => code(name.replace('org.apache.cocoon', '…'))),
  );
  const rows = Object.entries(params).map(([name, { about, expects, required, fallback }]) => [
    code(name),
    expects,
    required ? 'required' : fallback === undefined || fallback === '' ? '' : code(fallback.source ?? fallback),
    about,
  ]);
  return [
    `### ${names.map(({ name }) => name).join(', ')}`,
    [summary, ...presets].join(' '),
    table(['parameter', 'takes', 'default', 'meaning'], rows),
    classes.length > 0 && `Stands in for ${classes.join(', ')}.`,
  ];
}

async function componentsPage() {
  const blocks = [
    'Every sitemap inherits these names. Set a parameter with `map:parameter`, or in a [declaration](sitemap.md#components).\nIn the name of a Java class, `…` is `org.apache.cocoon`.',
  ];
  for (const [kind, title] of Object.entries(KINDS))
    blocks.push(`## ${title}`, ...(await componentsOf(kind)).flatMap(componentSection));
  return page('Components', blocks);
}

/** The text of each page, by its name in this folder. */
export async function referencePages() {
  return { 'commands.md': commandsPage(), 'components.md': await componentsPage() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, text] of Object.entries(await referencePages()))
    writeFileSync(new URL(name, import.meta.url), text);
}
