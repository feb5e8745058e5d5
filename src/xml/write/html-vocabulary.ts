import { XHTML_NAMESPACE, type Name } from '../name.js';

/** What HTML says of an element. */
export interface HtmlTag {
  /** In lower case; empty for an element of another vocabulary, such as SVG. */
  readonly name: string;
  /** Whether it has no end tag in HTML 4, and in today's HTML. */
  readonly void4: boolean;
  readonly void5: boolean;
  /** Whether white space beside it is not shown. */
  readonly block: boolean;
  /** Whether white space inside it is shown as it is. */
  readonly preformatted: boolean;
  /** The attributes whose values Apache Cocoon writes with percent escapes. */
  readonly uriAttributes?: ReadonlySet<string>;
  /** `<name` and `</name>`, for a name in ASCII. */
  readonly start: Uint8Array | undefined;
  readonly end: Uint8Array | undefined;
}

export interface HtmlAttribute {
  /** In lower case; empty for one in a namespace. */
  readonly name: string;
  /** Whether it is written bare where its value is its name. */
  readonly boolean: boolean;
  /** ` name="`, for a name in ASCII that is in no namespace. */
  readonly start: Uint8Array | undefined;
}

/** A character that is written with percent escapes in one of the `uriAttributes`. */
export const UNSAFE_IN_URI = /[^ !#-~]/;

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const VOID_4 = words('area base basefont br col frame hr img input isindex link meta param');
const VOID_5 = words('area base basefont br col embed frame hr img input keygen link meta param source track wbr');
const PREFORMATTED = words('listing plaintext pre script style textarea title xmp');
const BLOCK = words(`address article aside blockquote body caption center col colgroup dd details dir div dl dt fieldset
  figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li main menu nav ol
  optgroup option p pre section summary table tbody td tfoot th thead tr ul`);

const BOOLEAN = words(
  'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected',
);

const URI_ATTRIBUTES = new Map(
  Object.entries({
    a: 'href name',
    area: 'href',
    base: 'href',
    blockquote: 'cite',
    del: 'cite',
    form: 'action',
    frame: 'src longdesc',
    head: 'profile',
    iframe: 'src longdesc',
    img: 'src longdesc usemap',
    input: 'src usemap',
    ins: 'cite',
    link: 'href',
    object: 'classid codebase data archive usemap',
    q: 'cite',
    script: 'src for',
  }).map(([element, attributes]) => [element, words(attributes)]),
);

/** By `Name.id`. */
const tags: (HtmlTag | undefined)[] = [];

/** Elements in no namespace and in XHTML's are HTML, in any letter case. */
export function htmlTag(name: Name): HtmlTag {
  return (tags[name.id] ??= describe(name));
}

const attributes: (HtmlAttribute | undefined)[] = [];

export function htmlAttribute({ id, uri, local }: Name): HtmlAttribute {
  const known = attributes[id];
  if (known) return known;
  const name = uri === '' ? local.toLowerCase() : '';
  return (attributes[id] = { name, boolean: BOOLEAN.has(name), start: name ? asciiBytes(` ${local}="`) : undefined });
}

function describe({ uri, local }: Name): HtmlTag {
  const name = uri === '' || uri === XHTML_NAMESPACE ? local.toLowerCase() : '';
  return {
    name,
    void4: VOID_4.has(name),
    void5: VOID_5.has(name),
    block: BLOCK.has(name),
    preformatted: PREFORMATTED.has(name),
    uriAttributes: uri === '' ? URI_ATTRIBUTES.get(name) : undefined,
    start: name ? asciiBytes(`<${local}`) : undefined,
    end: name ? asciiBytes(`</${local}>`) : undefined,
  };
}

function asciiBytes(text: string): Uint8Array | undefined {
  return /^[ -~]*$/.test(text) ? new TextEncoder().encode(text) : undefined;
}
