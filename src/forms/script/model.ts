import { SiteError } from '../../diagnostic/site-error.js';
import { Group } from '../widgets/containers.js';
import { Repeater } from '../widgets/repeater.js';
import type { Widget } from '../widgets/widget.js';

const INDEX = /^\d{1,4}$/;

function partOf(widget: Widget): unknown {
  return widget instanceof Group || widget instanceof Repeater ? modelOf(widget) : widget.value;
}

function resize(repeater: Repeater, size: number): void {
  while (repeater.size < size) repeater.addRow();
  while (repeater.size > size) repeater.removeRow(repeater.size - 1);
}

/** A container's values as properties, as `form.getModel()` gives them. As in Cocoon, naming a row makes it. */
export function modelOf(widget: Widget): object {
  const rows = widget instanceof Repeater ? widget : undefined;
  const child = (name: string): Widget | null => {
    if (rows && INDEX.test(name)) resize(rows, Math.max(rows.size, Number(name) + 1));
    return widget.getChild(name);
  };
  return new Proxy(
    {},
    {
      get(_, name) {
        if (typeof name !== 'string') return undefined;
        if (rows && name === 'length') return rows.size;
        if (rows && name === 'remove') return (index: number) => rows.removeRow(index);
        const found = child(name);
        return found ? partOf(found) : undefined;
      },
      set(_, name, value) {
        if (rows && name === 'length' && INDEX.test(String(value))) resize(rows, Number(value));
        else if (rows) throw new SiteError(`only the length and the widgets of "${rows.fullName}" can be set`);
        else widget.find(String(name)).value = value;
        return true;
      },
      ownKeys: () => widget.children.map(({ id }) => id),
      getOwnPropertyDescriptor: (_, name) =>
        widget.getChild(String(name)) ? { enumerable: true, configurable: true } : undefined,
    },
  );
}
