import { SiteError, type Location } from '../diagnostic/site-error.js';
import { defineTransformer, type Context } from '../pipeline/component.js';
import type { Sources } from '../source/sources.js';
import { addCopy, builderFor } from '../xml/copying.js';
import { attributeOf, descendantElements, locationOf, type Attribute, type Element } from '../xml/tree.js';
import { fromTop, leavesSite, upFrom } from './addresses.js';
import { isLabel, linkMapOf } from './link-map.js';
import { sourceOf } from './page-source.js';

/** The pictures that come with Forrest's skins. */
const SKIN_IMAGE =
  /(^|\/)skin\/images\/|^images\/(add|fix|hack|remove|update|rss|spacer|printer|instruction_arrow|(pdf|pod|txt|xml)doc|external-link|built-with-\w+(-button)?|forrest-credit-logo|valid-html401|vcss|apache-thanks)\.\w+$/;

/** Resolves `site:`, `ext:` and `lm:` links. A picture that only Forrest's skins have gives way to its text. */
export const links = defineTransformer({
  async transform(input, context) {
    const { sources, parameters, request } = context;
    // A project's own sitemap does not say which page it is making.
    const page = parameters.page ?? request.pagePath().replace(/\.\w+$/, '');
    const values = new Map<Attribute, string | undefined>();
    const lacking = new Set<Element>();
    for (const element of descendantElements(input)) {
      for (const attribute of element.attributes) {
        const { name, value } = attribute;
        if (name.local !== 'href' && name.local !== 'src') continue;
        if (isLabel(value.trim())) values.set(attribute, await labelled(value.trim(), page, context));
        else if (value.startsWith('lm:')) values.set(attribute, await context.module('lm', value.slice(3)));
        else if (name.local === 'src' && (await isSkinImage(fromTop(value, page), sources))) lacking.add(element);
      }
    }
    if (values.size + lacking.size === 0) return input;
    const out = builderFor(input);
    addCopy(out, input, {
      value: (attribute) => (values.has(attribute) ? values.get(attribute) : attribute.value),
      replace(element) {
        if (lacking.has(element)) out.text(attributeOf(element, 'alt') ?? '');
        return lacking.has(element);
      },
    });
    return out.finish();
  },
});

async function isSkinImage(address: string, sources: Sources): Promise<boolean> {
  return !leavesSite(address) && SKIN_IMAGE.test(address) && !(await sources.exists(`cocoon://${address}`));
}

async function labelled(link: string, page: string, context: Context): Promise<string | undefined> {
  const { sources } = context;
  const map = await linkMapOf(sources);
  const address = map.resolve(link);
  if (address !== undefined) return leavesSite(address) ? address : upFrom(page) + address || 'index.html';
  const uri = (await sourceOf(page, context))?.uri;
  sources.warn(map.unknown(link, uri === undefined ? undefined : ((await placeOf(link, uri, sources)) ?? { uri })));
  return undefined;
}

/** Where a link is written, in a file or in those that it includes. Stylesheets have since lost its line. */
export async function placeOf(
  link: string,
  uri: string,
  sources: Sources,
  seen = new Set<string>(),
): Promise<Location | undefined> {
  if (seen.has(uri)) return undefined;
  seen.add(uri);
  try {
    const elements = [...descendantElements(await sources.xml(uri))];
    const holder = elements.find(({ attributes }) => attributes.some(({ value }) => value.trim() === link));
    if (holder) return locationOf(holder);
    for (const include of elements.filter(({ name }) => name.local === 'include')) {
      const [href = ''] = (attributeOf(include, 'href') ?? '').split('#');
      const place = await placeOf(link, sources.resolve(href, uri), sources, seen);
      if (place) return place;
    }
    return undefined;
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    // It is HTML or text.
    const lines = (await sources.text(uri, 'ISO-8859-1').catch(() => '')).split(/\r\n?|\n/);
    const line = lines.findIndex((one) => one.includes(link)) + 1;
    return line > 0 ? { uri, line } : undefined;
  }
}
