import { buildTree } from '../xml/builder.js';
import { serialize } from '../xml/serialize.js';

/** The page that stands for a redirect on a static host. */
export function forwardingPage(href: string): Uint8Array {
  const tree = buildTree('', (out) =>
    out.element('html', { lang: 'en' }, () => {
      out.element('head', {}, () => {
        out.element('title', {}, 'This page has moved');
        out.element('meta', { 'http-equiv': 'refresh', content: `0; url=${href}` });
        out.element('link', { rel: 'canonical', href });
      });
      out.element('body', {}, () => out.element('p', {}, () => out.element('a', { href }, 'This page has moved.')));
    }),
  );
  return serialize(tree, { method: 'html', 'html-version': '5' });
}
