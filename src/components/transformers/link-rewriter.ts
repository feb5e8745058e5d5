import { located, reachedBy, SiteError } from '../../diagnostic/site-error.js';
import { TimedRegExp } from '../../format/timed-regexp.js';
import { defineTransformer, type Context } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { TreeBuilder } from '../../xml/builder.js';
import { addCopy, builderFor, startCopy } from '../../xml/copying.js';
import { attributeOf, childElements, descendantElements, locationOf } from '../../xml/tree.js';
import type { Attribute, Element } from '../../xml/tree.js';
import { jakartaRegexp } from '../formats/jakarta-regexp.js';
import { neededAttribute } from '../formats/vocabulary.js';
import { declared } from '../request/declared.js';

const params = {
  'link-attrs': optional(text('The attributes that hold links, with spaces between. The default is `href`.')),
  schemes: text(
    'The schemes to rewrite, with spaces between. The default is every one that names an input module.',
    '',
  ),
  'exclude-schemes': text('The schemes to leave alone.', 'http https ftp news mailto'),
  'bad-link-str': optional(text('What replaces a link that its module does not know. By default the link stays.')),
  'namespace-uri': text('The namespace of the elements whose links are rewritten. The default is none.', ''),
};

type Rewriting = Context<typeof params>;

const wordsOf = (list = ''): string[] => list.match(/\S+/g) ?? [];

export default defineTransformer({
  summary:
    'Replaces each link of the form `module:key` by the value that the input module gives. ' +
    'An `<input-module name="…">` in its declaration configures that module, with `{src}` standing for the statement’s `src`; ' +
    'a `<link-attr name="…" pattern="…"/>` rewrites only the groups of a regular expression.',
  params,
  async transform(input, context) {
    const patterns = linkAttributes(context);
    const rewrite = rewriter(context);
    const values = new Map<Attribute, string>();
    for (const element of descendantElements(input)) {
      if (element.name.uri !== context.params['namespace-uri']) continue;
      for (const attribute of element.attributes) {
        const pattern = patterns.get(attribute.name.qualified);
        if (!pattern || !attribute.value.includes(':')) continue;
        const value = await withGroups(attribute.value, pattern, rewrite);
        if (value !== attribute.value) values.set(attribute, value);
      }
    }
    if (values.size === 0) return input;
    const out = builderFor(input);
    addCopy(out, input, { value: (attribute) => values.get(attribute) ?? attribute.value });
    return out.finish();
  },
});

const WHOLE = /(.*)/ds;

/** By the name of each attribute that holds links, a pattern whose groups are the links. */
function linkAttributes(context: Rewriting): Map<string, RegExp> {
  const patterns = new Map(wordsOf(context.params['link-attrs']).map((name) => [name, WHOLE]));
  for (const element of 'link-attrs' in context.parameters ? [] : declared(context, 'link-attr')) {
    const [name, pattern] = [neededAttribute(element, 'name'), attributeOf(element, 'pattern')];
    try {
      patterns.set(name, pattern === undefined ? WHOLE : new TimedRegExp(jakartaRegexp(pattern), 'du'));
    } catch (error) {
      throw located(error, locationOf(element));
    }
  }
  return patterns.size > 0 ? patterns : patterns.set('href', WHOLE);
}

async function withGroups(value: string, pattern: RegExp, rewrite: (link: string) => Promise<string>): Promise<string> {
  let [result, done] = ['', 0];
  for (const group of pattern.exec(value)?.indices?.slice(1) ?? []) {
    if (!group || group[0] < done) continue;
    result += value.slice(done, group[0]) + (await rewrite(value.slice(...group)));
    done = group[1];
  }
  return result + value.slice(done);
}

function rewriter(context: Rewriting): (link: string) => Promise<string> {
  const [schemes, excluded] = [wordsOf(context.params.schemes), wordsOf(context.params['exclude-schemes'])];
  const configs = new Map(moduleConfigs(context).map((config) => [attributeOf(config, 'name'), config]));
  const badLink = context.params['bad-link-str'];
  const known = new Map<string, string>();
  return async (link) => {
    const [scheme = '', key] = link.split(/:(.*)/s);
    if (key === undefined || excluded.includes(scheme)) return link;
    if (schemes.length > 0 && !schemes.includes(scheme)) return link;
    try {
      const value = known.get(link) ?? (await context.module(scheme, key, configs.get(scheme))) ?? badLink ?? link;
      known.set(link, value);
      return value;
    } catch (error) {
      if (!(error instanceof SiteError) || schemes.length > 0 || configs.has(scheme)) {
        throw reachedBy(error, { label: 'looking up', detail: link });
      }
      // Where no schemes are listed, `tel:` and `javascript:` are tried as modules too.
      if (!error.message.startsWith(`no input module is named "${scheme}"`)) {
        context.sources.warn({
          ...error.problem,
          message: `the link "${link}" stays as it is: ${error.message}`,
          advisory: true,
        });
      }
      known.set(link, link);
      return link;
    }
  };
}

/** The declaration's `input-module` elements, with `{src}` and the statement's parameters filled in. */
function moduleConfigs(context: Rewriting): Element[] {
  const variables = new Map(Object.entries({ src: context.src ?? '', ...context.parameters }));
  const filled = (written: string): string =>
    written.replace(/\{([^{}]*)\}/g, (all, name) => variables.get(name) ?? all);
  const out = new TreeBuilder(context.sources.base);
  const add = (element: Element): void => {
    startCopy(out, element, { value: ({ value }) => filled(value), foreign: true });
    for (const child of element.children) {
      if (child.kind === 'element') add(child);
      else if (child.kind === 'text') out.text(filled(child.value));
    }
    out.endElement();
  };
  declared(context, 'input-module').forEach(add);
  return childElements(out.finish());
}
