import { numberOf, stringOf, type Value } from '../../../xpath/values.js';
import type { Node } from '../../../xml/tree.js';
import { collationKey } from './collation.js';
import type { Transformation } from './transformation.js';
import { doubleOf, isEmpty } from './version2.js';

/** An `xsl:sort`, with its attributes computed; those that it lacks are empty. */
interface SortKey {
  readonly value: (node: Node, position: number, size: number) => Value;
  readonly dataType: string;
  readonly order: string;
  readonly caseOrder: string;
  readonly lang: string;
}

type Comparison = (left: number, right: number) => number;

/** Languages that Java sorts by its default rules. */
const PLAIN_LANGUAGES = /^(?:en|de|it|nl|pt|ga|id|ms)?(?:-|$)/i;

function byValue<T>(keys: readonly T[]): Comparison {
  return (left, right) => (keys[left]! < keys[right]! ? -1 : keys[left]! > keys[right]! ? 1 : 0);
}

/** The collator for a language. An unknown one gets none, as it would fall back on the machine's locale. */
function collatorFor({ lang, caseOrder }: Pick<SortKey, 'lang' | 'caseOrder'>): Intl.Collator | undefined {
  const language = /^[a-z]{2,3}(?=[-_]|$)/i.exec(lang)?.[0];
  if (!language || PLAIN_LANGUAGES.test(lang) || Intl.Collator.supportedLocalesOf(language).length === 0) return;
  return new Intl.Collator(language, { caseFirst: caseOrder === 'upper-first' ? 'upper' : 'lower' });
}

function ascending(run: Transformation, nodes: readonly Node[], key: SortKey): Comparison {
  const { forVersion2 } = run.program;
  const values = nodes.map((node, index) => key.value(node, index + 1, nodes.length));
  const typed = forVersion2 && key.dataType === '' && values.some((value) => typeof value === 'number');
  if (key.dataType === 'number' || typed) {
    const numbers = values.map(forVersion2 ? doubleOf : numberOf);
    const [byNumber, byBeingOne] = [byValue(numbers), byValue(numbers.map((number) => !Number.isNaN(number)))];
    return (left, right) => byNumber(left, right) || byBeingOne(left, right);
  }
  const texts = values.map(stringOf);
  // XSLT 2.0 sorts by code point, and puts a missing key before an empty one.
  if (forVersion2 && key.lang === '' && key.caseOrder === '') {
    return byValue(texts.map((text, index) => (isEmpty(values[index]!) ? '' : ` ${text}`)));
  }
  const collator = collatorFor(key);
  if (collator) return (left, right) => collator.compare(texts[left]!, texts[right]!);
  return byValue(texts.map((text) => collationKey(text, key.caseOrder === 'upper-first')));
}

/** Sorts nodes, keeping ties in their order. A later key is computed only if there is a tie to break. */
export function sortNodes(run: Transformation, nodes: readonly Node[], keys: readonly SortKey[]): readonly Node[] {
  if (nodes.length < 2) return nodes;
  const comparisons: Comparison[] = [];
  const indexes = nodes.map((_, index) => index);
  indexes.sort((left, right) => {
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i]!;
      const difference = (comparisons[i] ??= ascending(run, nodes, key))(left, right);
      if (difference !== 0) return key.order === 'descending' ? -difference : difference;
    }
    return 0;
  });
  return indexes.map((index) => nodes[index]!);
}
