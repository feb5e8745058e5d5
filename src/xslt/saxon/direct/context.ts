/** Contexts that cost one allocation. saxon-js's own make four hash tables, at every step of every path. */
import type { Component, Context, Fixed, Focus, Item, Params, Rule } from '../types.js';

export const NO_PARAMS: Params = new Map();

/** A focus that its owner moves. */
export class Cursor implements Focus {
  current: Item | null = null;
  position = 0;

  /** `size` may be left out where nothing asks for `last()`. */
  constructor(private readonly size = 0) {}

  moveTo(item: Item): void {
    this.current = item;
    this.position++;
  }

  last(): number {
    return this.size;
  }
}

/** It has the fields of saxon-js's own context, and inherits its other methods. */
class LightContext implements Context {
  fixed: Fixed;
  focus: Focus | null;
  currentComponent: Component;
  currentMode: Component;
  currentTemplate: Rule | null;
  localVars: (readonly Item[])[];
  localParams: Params;
  tunnelParams: Params;
  messageCounts: object;
  tailCall: Context | null | undefined = undefined;
  resultDocument: unknown;
  currentError: unknown;
  currentGroup: unknown;
  currentGroupingKey: unknown;
  currentMergeGroup: unknown;
  regexGroups: unknown;
  tempOutputState: unknown;
  outputURIs: unknown;

  constructor(outer: LightContext, major: boolean) {
    this.fixed = outer.fixed;
    this.focus = outer.focus;
    this.currentComponent = outer.currentComponent;
    this.currentMode = outer.currentMode;
    this.currentTemplate = outer.currentTemplate;
    this.localVars = major ? [] : outer.localVars;
    this.localParams = major ? NO_PARAMS : outer.localParams;
    this.tunnelParams = major ? NO_PARAMS : outer.tunnelParams;
    this.messageCounts = outer.messageCounts;
    this.resultDocument = outer.resultDocument;
    this.currentError = outer.currentError;
    this.currentGroup = outer.currentGroup;
    this.currentGroupingKey = outer.currentGroupingKey;
    this.currentMergeGroup = major ? null : outer.currentMergeGroup;
    this.regexGroups = outer.regexGroups;
    this.tempOutputState = outer.tempOutputState;
    this.outputURIs = outer.outputURIs;
  }

  newContext(major: boolean): Context {
    return new LightContext(this, major);
  }
}

/** Makes all contexts light from now on. saxon-js does not export their class, so this takes one of them. */
export function lightenContexts(sample: Context): void {
  if (sample instanceof LightContext) return;
  const stock = Object.getPrototypeOf(sample) as Context;
  Object.setPrototypeOf(LightContext.prototype, stock);
  stock.newContext = LightContext.prototype.newContext;
}

/** A context like `outer` with another focus. */
export function focusedOn(outer: Context, focus: Focus): Context {
  const context = outer.newContext(false);
  context.focus = focus;
  return context;
}
