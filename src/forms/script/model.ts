import { SiteError } from '../../diagnostic/site-error.js';
import { Action } from '../widgets/actions.js';
import { Group } from '../widgets/containers.js';
import { Repeater } from '../widgets/repeater.js';
import type { Widget } from '../widgets/widget.js';

const INDEX = /^\d{1,4}$/;

function resize(repeater: Repeater, size: number): void {
  while (repeater.size < size) repeater.addRow();
  while (repeater.size > size) repeater.removeRow(repeater.size - 1);
}

/** The rows as an array. As in Cocoon, naming a row makes it. */
function rowsModel(repeater: Repeater): object {
  return new Proxy([], {
    get(array, name) {
      if (name === 'length') return repeater.size;
      if (name === 'remove') return (index: number) => repeater.removeRow(index);
      if (!INDEX.test(String(name))) return Reflect.get(array, name);
      resize(repeater, Math.max(repeater.size, Number(name) + 1));
      return modelOf(repeater.getRow(Number(name)));
    },
    set(_, name, value) {
      if (name !== 'length' || !INDEX.test(String(value))) {
        throw new SiteError(`only the length and the widgets of "${repeater.fullName}" can be set`);
      }
      resize(repeater, Number(value));
      return true;
    },
    has: (array, name) => name in array || repeater.getChild(String(name)) !== null,
  });
}

/** A container's values as properties, as `form.getModel()` gives them. */
export function modelOf(widget: Widget): object {
  const holders = (): Widget[] => widget.children.filter((child) => !(child instanceof Action));
  return new Proxy(
    {},
    {
      get(_, name) {
        const child = widget.getChild(String(name));
        if (child instanceof Repeater) return rowsModel(child);
        return child instanceof Group ? modelOf(child) : child?.value;
      },
      set(_, name, value) {
        widget.find(String(name)).value = value;
        return true;
      },
      ownKeys: () => holders().map(({ id }) => id),
      getOwnPropertyDescriptor: (_, name) =>
        widget.getChild(String(name)) ? { enumerable: true, configurable: true } : undefined,
    },
  );
}
