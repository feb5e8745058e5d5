import { collationKey } from '../compiler/runtime/collation.js';
import { collatorFor } from '../compiler/runtime/sort.js';

const tailored = new Map<string, Intl.Collator>();

/** Stands for `Intl.Collator` inside saxon-js: it orders text as Java does, whatever the machine's language. */
export class Collator {
  readonly compare: (a: string, b: string) => number;

  constructor(language = '', options: Intl.CollatorOptions = {}) {
    const { caseFirst, sensitivity = 'variant', numeric, ignorePunctuation } = options;
    const settings = JSON.stringify([language, options]);
    const locale = collatorFor({ lang: language, caseOrder: '' })?.resolvedOptions().locale;
    if (locale || sensitivity === 'base' || numeric || ignorePunctuation) {
      const collator = tailored.get(settings) ?? new Intl.Collator(locale ?? 'en', options);
      tailored.set(settings, collator);
      this.compare = collator.compare;
      return;
    }
    const keys = new Map<string, string>();
    const keyOf = (text: string): string => {
      let key = keys.get(text);
      if (key === undefined)
        keys.set(
          text,
          (key = collationKey(sensitivity === 'accent' ? text.toLowerCase() : text, caseFirst === 'upper')),
        );
      return key;
    };
    this.compare = (a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b)));
  }
}
