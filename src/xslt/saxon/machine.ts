import { lightenContexts, NO_PARAMS } from './direct/context.js';
import { indexRules } from './direct/rules.js';
import { Iter, saxon, XError } from './library.js';
import { link } from './link.js';
import type { SaxonNode } from './node.js';
import { buildDocument } from './outputter.js';
import type { Component, Context, Sef, XdmMap } from './types.js';

const CAPTURE = 'Q{urn:cocoon:saxon}capture';

/**
 * A compiled stylesheet, set up once to run many times. saxon-js would set it up for every transformation, which
 * walks all of it three times and compiles every pattern again.
 */
export class Machine {
  private readonly context: Context;
  private readonly components: readonly Component[];

  constructor(stylesheet: Sef) {
    let captured: Context | undefined;
    // The only way to the context that saxon-js sets up is to be called with it, as the body of a template.
    const body: Sef = { N: 'sequence' };
    const template: Sef = { N: 'template', name: CAPTURE, flags: 'os', C: [body] };
    // The caller strips white space, and the global context item is known only for a run.
    const parts = (stylesheet.C ?? []).filter((part) => !['strip', 'strip.all', 'glob'].includes(part.N));
    const whole: Sef = { ...stylesheet, C: [...parts, { N: 'co', id: '-1', binds: '', C: [template] }] };
    for (const part of whole.C ?? []) part.parentNode = whole;
    link(whole);
    body.PUSH = (context) => (captured = context);
    saxon.internalTransform(whole, null, saxon.checkOptions({ destination: 'raw', initialTemplate: CAPTURE }));
    this.context = captured as Context;
    this.components = Object.values(this.context.fixed.xa);
    lightenContexts(this.context);
    for (const { mode } of this.components) if (mode) indexRules(mode);
  }

  /** Applies the templates of a mode to a document. `params` are the stylesheet's, and `local` the first template's. */
  apply(source: SaxonNode, modeName: string | undefined, params: XdmMap, local = NO_PARAMS): SaxonNode {
    const component = this.components.find(({ actor }) => actor?.N === 'mode' && actor.name === modeName);
    const mode = component?.mode;
    if (!mode) throw new XError(`there is no mode named ${modeName}`, 'XTDE0045');
    const { fixed } = this.context;
    const context = this.context.newContext(true);
    context.fixed = { ...fixed, la: { ...fixed.la, stylesheetParams: params }, Uc: source, gb: {}, $b: {}, hd: {} };
    context.messageCounts = {};
    context.currentComponent = component;
    context.localParams = local;
    context.focus = Iter.ll(source);
    return buildDocument((out) => mode.We(source, context, out), true);
  }

  /** Forgets the values of global variables. */
  reset(): void {
    for (const component of this.components) if (component.value) component.value = null;
  }

  /** The declarations of each key, with the name of its index. */
  get keys(): readonly { readonly index: string; readonly declarations: readonly Sef[] }[] {
    return Object.values(this.context.fixed.md.keys).map(({ Wg, Dd }) => ({ index: Wg, declarations: Dd }));
  }
}
