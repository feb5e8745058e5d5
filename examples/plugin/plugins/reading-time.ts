import { buildTree, defineTransformer, integer, locationOf, rootElement, SiteError } from 'cocoon';
import { countWords } from './words.js';

/** Gives an article the attribute `minutes`. */
export default defineTransformer({
  params: { 'words-a-minute': integer('How fast the reader is.', 200) },
  transform(input, { params }) {
    const article = rootElement(input);
    if (article?.name.local !== 'article') {
      throw new SiteError('this is not an article', { location: locationOf(article ?? input) });
    }
    const minutes = Math.ceil(countWords(article) / params['words-a-minute']);
    return buildTree(input.info.uri, (out) =>
      out.element(article.name, { minutes }, () => {
        for (const node of [...article.attributes, ...article.children]) out.copy(node);
      }),
    );
  },
});
