import { defaultLimits, pastLimit, type Limits } from '../../diagnostic/limits.js';
import { SiteError, type Location } from '../../diagnostic/site-error.js';

export const PREDEFINED: ReadonlyMap<string, string> = new Map(
  Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }),
);

/** The source of a pattern for an XML name. It takes any character outside ASCII. */
export const NAME = String.raw`[A-Za-z_:\xc0-\ufffd][\w:.\xb7-\ufffd-]*`;
/** The source of a pattern for what stands between `&` and `;` in a character reference. */
export const CHARACTER = '#(?:[0-9]+|x[0-9a-fA-F]+)';

/** The least that reading a file counts toward the expansion limit, as it takes time however short it is. */
export const FILE_COST = 200;

/** The character that `#233` or `#xE9` names. */
export function characterOf(reference: string, here: () => Location): string {
  const code = Number(`0${reference.slice(1)}`);
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : '';
  if (/[\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(character)) return character;
  throw new SiteError(`&${reference}; does not name a character that XML allows`, { location: here() });
}

/** Keeps the entities of one document or DTD from looping and from growing past the limits. */
export class Expansion {
  private readonly open: string[] = [];
  private spent = 0;

  constructor(
    private readonly here: () => Location,
    readonly limits: Limits = defaultLimits,
  ) {}

  /** Refuses now what `spend` would refuse. */
  foresee(characters: number): void {
    if (this.spent + characters <= this.limits['entity-expansion']) return;
    throw pastLimit('entities expand to too much text', 'entity-expansion', this.limits, this.here());
  }

  spend(characters: number): void {
    this.foresee(characters);
    this.spent += characters;
  }

  /** Runs `read` inside an entity, which `reference` names as it is written. */
  inside<T>(reference: string, read: () => T): T {
    if (this.open.includes(reference)) {
      const loop = [...this.open.slice(this.open.indexOf(reference)), reference].join(' holds ');
      throw new SiteError(`an entity holds itself: ${loop}`, { location: this.here() });
    }
    if (this.open.length >= this.limits['include-depth']) {
      throw pastLimit('entities are nested too deeply', 'include-depth', this.limits, this.here());
    }
    this.open.push(reference);
    const result = read();
    this.open.pop();
    return result;
  }
}
