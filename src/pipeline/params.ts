import { SiteError } from '../diagnostic/site-error.js';

/** A typed parameter of a component. */
export interface Param<T> {
  /** A sentence for the manual. */
  readonly about: string;
  /** The values allowed, in words. */
  readonly expects: string;
  readonly required: boolean;
  readonly fallback?: T;
  /** The value that a text stands for, or `undefined` if it is not allowed. */
  parse(text: string): T | undefined;
}

export type Params = Readonly<Record<string, Param<unknown>>>;
export type ValuesOf<P extends Params> = {
  readonly [Name in keyof P]: P[Name] extends Param<infer T> ? T : never;
};

function param<T>(about: string, expects: string, fallback: T | undefined, parse: Param<T>['parse']): Param<T> {
  return { about, expects, fallback, parse, required: fallback === undefined };
}

/** Any text. Like the others, it is required unless it has a fallback or is `optional`. */
export function text(about: string, fallback?: string): Param<string> {
  return param(about, 'text', fallback, (value) => value);
}

export function integer(about: string, fallback?: number): Param<number> {
  return param(about, 'a whole number', fallback, (value) =>
    /^\s*[-+]?\d+\s*$/.test(value) ? Number(value) : undefined,
  );
}

export function positive(about: string, fallback?: number): Param<number> {
  return param(about, 'a whole number above 0', fallback, (value) =>
    /^\s*\+?0*[1-9]\d*\s*$/.test(value) ? Number(value) : undefined,
  );
}

/** A number that may have a fraction, from `least` to `most`. */
export function decimal(about: string, [least, most]: readonly [number, number], fallback?: number): Param<number> {
  return param(about, `a number from ${least} to ${most}`, fallback, (value) =>
    value.trim() !== '' && Number(value) >= least && Number(value) <= most ? Number(value) : undefined,
  );
}

export function flag(about: string, fallback?: boolean): Param<boolean> {
  return param(about, 'true or false', fallback, parseFlag);
}

export function oneOf<const T extends string>(choices: readonly T[], about: string, fallback?: NoInfer<T>): Param<T> {
  return param(about, `one of ${choices.join(', ')}`, fallback, (value) =>
    choices.find((choice) => choice.toLowerCase() === value.trim().toLowerCase()),
  );
}

export function optional<T>(required: Param<T>): Param<T | undefined> {
  return { ...required, required: false };
}

/** Reads any of Cocoon's spellings of true and false. */
export function parseFlag(value: string): boolean | undefined {
  if (/^\s*(true|yes|on|1)\s*$/i.test(value)) return true;
  return /^\s*(false|no|off|0)\s*$/i.test(value) ? false : undefined;
}

/** The typed values of `params`. An empty text, as an absent request parameter gives, is no number, flag or choice. */
export function valuesOf<P extends Params>(params: P, given: (name: string) => string | undefined): ValuesOf<P> {
  const values: Record<string, unknown> = {};
  for (const name of Object.keys(params)) {
    const declared = params[name]!;
    const written = given(name);
    const value = written === undefined ? undefined : declared.parse(written);
    if (value === undefined && written) {
      throw new SiteError(`the parameter "${name}" is "${written}", but must be ${declared.expects}`);
    }
    if (value === undefined && declared.required) {
      throw new SiteError(`the parameter "${name}" is missing`, {
        hint: `add <map:parameter name="${name}" value="…"/>: ${declared.about}`,
      });
    }
    values[name] = value ?? declared.fallback;
  }
  return values as ValuesOf<P>;
}
