import { relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of `src/` that each folder may import. `docs/architecture.md` says what each is for. */
const diagnostic = ['diagnostic'];
const xml = [...diagnostic, 'format', 'xml'];
const source = [...xml, 'source'];
const xslt = [...source, 'xpath', 'xslt'];
const pipeline = [...source, 'pipeline'];
const components = [...xslt, 'jxpath', 'pipeline', 'links', 'components'];
const sitemap = [...pipeline, 'sitemap'];
const flow = [...components, 'flow'];
const forms = [...flow, 'forms'];
const site = [...forms, 'sitemap', 'blocks', 'forrest', 'plugins', 'site'];
const build = [...site, 'build'];
const layers = {
  diagnostic,
  format: [...diagnostic, 'format'],
  xml,
  source,
  xpath: [...xml, 'xpath'],
  jxpath: [...xml, 'xpath', 'jxpath'],
  xslt,
  pipeline,
  links: [...pipeline, 'links'],
  components,
  flow,
  forms,
  sitemap,
  plugins: [...sitemap, 'plugins'],
  blocks: [...components, 'sitemap', 'blocks'],
  forrest: [...components, 'sitemap', 'forrest'],
  site,
  build,
  watch: [...build, 'watch'],
  serve: [...build, 'watch', 'serve'],
  inspect: [...build, 'inspect'],
  library: [...build, 'library'],
  cli: [...build, 'inspect', 'watch', 'serve', 'cli'],
};

/** The folder of `src/` that holds a path. */
const layerOf = (path) => relative(fileURLToPath(new URL('src', import.meta.url)), path).split(sep)[0];

/** Refuses imports of the other folders. Unlike `no-restricted-imports`, it sees `import()` and works at any depth. */
const oneWay = {
  create(context) {
    const folder = layerOf(context.filename);
    const allowed = layers[folder];
    if (!allowed) return { Program: (node) => context.report({ node, message: `Add ${folder} to eslint.config.js.` }) };
    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType'({ source }) {
        if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
        if (allowed.includes(layerOf(resolve(context.filename, '..', source.value)))) return;
        context.report({ node: source, message: `src/${folder} may use only ${allowed.join(', ')}.` });
      },
    };
  },
};

export default defineConfig(
  { ignores: ['dist', 'build', '**/.cocoon'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['blocks/*/scripts/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['src/*/**/*.ts'],
    plugins: { layers: { rules: { 'one-way': oneWay } } },
    rules: { 'layers/one-way': 'error' },
  },
);
