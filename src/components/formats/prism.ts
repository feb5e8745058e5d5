import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import type { Token } from 'prismjs';

type Prism = typeof import('prismjs');
export type Tokenizer = (code: string) => (string | Token)[];

interface Catalogue {
  readonly languages: Readonly<Record<string, { readonly alias?: string | readonly string[] }>>;
}

const require = createRequire(import.meta.url);
const catalogue = require('prismjs/components.json') as Catalogue;
const loaderOf = require('prismjs/dependencies.js') as (
  catalogue: Catalogue,
  names: readonly string[],
) => { load(each: (name: string) => void): void };

/** Each language's own name, by every name that it goes by. */
const NAMES = new Map([
  ...Object.entries(catalogue.languages).flatMap(([name, { alias = [] }]) =>
    name === 'meta' ? [] : [name, alias].flat().map((known) => [known, name] as const),
  ),
  ...['xsl', 'xslt', 'xsd', 'xmap', 'xhtml'].map((name) => [name, 'markup'] as const),
  ...Object.entries({
    console: 'shell-session',
    zsh: 'bash',
    jsonc: 'json',
    'c++': 'cpp',
    rs: 'rust',
    make: 'makefile',
  }),
]);
const tokenizers = new Map<string, Tokenizer>();

/** The tokenizer for a language, if Prism knows it. */
export function tokenizerFor(language: string): Tokenizer | undefined {
  const name = NAMES.get(language.toLowerCase());
  if (name === undefined) return undefined;
  let tokenizer = tokenizers.get(name);
  if (!tokenizer) tokenizers.set(name, (tokenizer = load(name)));
  return tokenizer;
}

/** Prism's languages change one another as they load. Each gets its own Prism, so that no page depends on another. */
function load(name: string): Tokenizer {
  const module = { exports: {} as Prism };
  const run = (part: string): void => {
    const filename = require.resolve(`prismjs/components/prism-${part}.js`);
    const script = compileFunction(readFileSync(filename, 'utf8'), ['module', 'global', 'Prism'], { filename });
    script(module, {}, module.exports);
  };
  run('core');
  loaderOf(catalogue, name === 'markup' ? [name, 'css', 'javascript'] : [name]).load(run);
  const prism = module.exports;
  return (code) => {
    const grammar = prism.languages[name];
    return grammar ? prism.tokenize(code, grammar) : [code];
  };
}
