import { withinTime } from '../diagnostic/runaway.js';

/** A search of fewer steps than this takes under a second at worst. */
const SAFE_STEPS = 1e8;

/** A regular expression from a site. A search that could backtrack for long is held to `page-time`. */
export class TimedRegExp extends RegExp {
  /** The longest text that it searches without a timer, which costs a hundred times an ordinary search. */
  private readonly safeLength = safeLength(this.source);

  /** @param written What messages show, where the site wrote the expression in another dialect. */
  constructor(
    pattern: string | RegExp,
    flags?: string,
    private readonly written: string | undefined = pattern instanceof TimedRegExp ? pattern.written : undefined,
  ) {
    super(pattern, flags);
  }

  override exec(text: string): RegExpExecArray | null {
    if (text.length <= this.safeLength) return super.exec(text);
    return withinTime(`the regular expression "${this.written ?? this.source}" takes too long`, () => super.exec(text));
  }
}

/** A repeated group can try exponentially many ways. Otherwise the ways are those of placing each repeat's end. */
function safeLength(source: string): number {
  const shape = source.replace(/\\[pPu]\{[^}]*\}|\\[^]|\[(?:\\[^]|[^\]])*\]/g, 'x').replaceAll('(?', '(');
  if (/\)[*+{]/.test(shape)) return 0;
  const count = (pattern: RegExp): number => shape.match(pattern)?.length ?? 0;
  const steps = SAFE_STEPS / 2 ** count(/\||(?<![*+}?])\?/g);
  // The place where the search starts is one more to choose.
  const places = count(/[*+{]/g) + 1;
  let length = steps ** (1 / places);
  for (let factor = 2; factor <= places; factor++) length *= factor ** (1 / places);
  return steps < 1 ? 0 : length - places;
}
