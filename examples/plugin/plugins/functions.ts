import { defineFunctions } from 'cocoon';
import { countWords } from './words.js';

export default defineFunctions({
  /** The number of words in a site's file. Reading it through `sources` makes the page depend on it. */
  count: ([path], sources) => countWords(sources.xml(`context:/${String(path)}`)),
});
