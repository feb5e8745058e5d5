import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of `src/` that each folder may import. `docs/architecture.md` says what each is for. */
const diagnostic = ['diagnostic'];
const xml = [...diagnostic, 'xml'];
const source = [...xml, 'source'];
const xslt = [...source, 'format', 'xpath', 'xslt'];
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
  jxpath: [...xml, 'format', 'xpath', 'jxpath'],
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

/** Refuses imports of the other folders, from files at each depth under `src/<folder>/`. */
function oneWay([folder, allowed]) {
  return [1, 2, 3].map((depth) => ({
    files: [`src/${folder}/${'*/'.repeat(depth - 1)}*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(\\.\\./){${depth}}(?!(${allowed.join('|')})/)`,
              message: `src/${folder} may use only ${allowed.join(', ')}.`,
            },
          ],
        },
      ],
    },
  }));
}

export default defineConfig(
  { ignores: ['dist', 'build', '.tap', '**/.cocoon'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['blocks/*/scripts/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  Object.entries(layers).flatMap(oneWay),
);
