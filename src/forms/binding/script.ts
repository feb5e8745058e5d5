import { compileJXPath, type JXPath, type Pointer } from '../../jxpath/index.js';
import { snippet, type Environment } from '../environment.js';
import type { Widget } from '../widgets/widget.js';
import { placeAt, placeOf, type Binding, type Place, type Spec } from './place.js';

/** JXPath's context, as scripts use it. */
class ScriptContext {
  constructor(
    readonly place: Place,
    private readonly path: (text: string) => JXPath,
  ) {}

  getContextBean = (): unknown => this.place.find()?.node ?? null;
  getValue = (path: string): unknown => this.path(path).get(this.place.find()) ?? null;
  setValue = (path: string, value: unknown): void => this.path(path).set(this.place.make(), value);
  createPathAndSetValue = this.setValue;
  removePath = (path: string): void => this.path(path).remove(this.place.find());
  removeAll = this.removePath;
  getPointer = (path: string): ScriptPointer => new ScriptPointer(placeAt(this.place, this.path(path)));
  createPath = (path: string): ScriptPointer => new ScriptPointer(placeOf(this.getPointer(path).place.make()));
  getRelativeContext = ({ place }: ScriptPointer): ScriptContext => new ScriptContext(place, this.path);
  iterate = (path: string): unknown[] => iterator(this.all(path).map(({ value }) => value));
  iteratePointers = (path: string): unknown[] => iterator(this.all(path).map((one) => new ScriptPointer(placeOf(one))));

  private all(path: string): readonly Pointer[] {
    return this.path(path).iterate(this.place.find());
  }
}

class ScriptPointer {
  constructor(readonly place: Place) {}

  getValue = (): unknown => this.place.find()?.value ?? null;
  getNode = (): unknown => this.place.find()?.node ?? null;
  setValue = (value: unknown): void => this.place.make().set(value);
}

/** An array that also answers as Java's `Iterator`. */
function iterator(items: unknown[]): unknown[] {
  let next = 0;
  return Object.assign(items, { hasNext: () => next < items.length, next: () => items[next++] });
}

/** `fb:javascript`. `children` are its `fb:child-binding`s, by name. */
export function scriptBinding(spec: Spec, children: ReadonlyMap<string, Binding>, env: Environment): Binding {
  const path = spec.path('path', '.');
  const { namespaces } = spec.element;
  const named = [...children].map(([name, { load, save }]) => [
    name,
    {
      loadFormFromModel: (widget: Widget, { place }: ScriptContext) => load(widget, place),
      saveFormToModel: (widget: Widget, { place }: ScriptContext) => save(widget, place),
    },
  ]);
  const direction = (name: string): Binding['load'] => {
    const element = spec.part(name);
    const run = element && snippet(element, env);
    return (parent, outer) => {
      const place = placeAt(outer, path);
      run?.({
        widget: spec.attribute('id') ? spec.widgetIn(parent) : parent,
        jxpathPointer: new ScriptPointer(place),
        jxpathContext: new ScriptContext(place, (text) => compileJXPath(text, { namespaces })),
        childBindings: Object.fromEntries(named),
      });
    };
  };
  return { load: direction('load-form'), save: direction('save-form') };
}
