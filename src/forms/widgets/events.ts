import { capitalized } from '../../format/capitalized.js';
import type { Widget } from './widget.js';

/** What a listener gets. Each detail is both a property and a getter, as `oldValue` and `getOldValue()`. */
export type WidgetEvent = Readonly<Record<string, unknown>> & { readonly source: Widget };

export type Listener = (event: WidgetEvent) => unknown;

export function eventOf(source: Widget, details: Readonly<Record<string, unknown>>): WidgetEvent {
  const all = { ...details, source, sourceWidget: source };
  const getters = Object.entries(all).map(([name, value]) => [`get${capitalized(name)}`, () => value]);
  return { ...all, ...Object.fromEntries(getters) };
}
