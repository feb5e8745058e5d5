import { languageTag } from '../../components/formats/locale.js';
import { isXmlNode } from '../../jxpath/editable.js';
import type { Pointer } from '../../jxpath/index.js';
import { textOfValue } from '../../jxpath/properties.js';
import { attributeOf } from '../../xml/tree.js';
import { fault, type Environment } from '../environment.js';
import { isEmpty, sameValue, type Convertor } from '../types/convertor.js';
import { convertorOf } from '../types/datatype.js';
import { BooleanField, Field } from '../widgets/field.js';
import type { Widget } from '../widgets/widget.js';
import { removeAt, reorder } from './layout.js';
import { allAt, placeAt, type Binding, type Spec } from './place.js';

/** How the values of one binding stand in the data. */
export class Conversion {
  private readonly own: Convertor | undefined;

  constructor(
    private readonly spec: Spec,
    env: Environment,
  ) {
    const element = spec.part('convertor');
    // What is stored must not depend on who edits it.
    const fixed = { ...env, locale: languageTag((element && attributeOf(element, 'locale')) ?? 'en') };
    this.own = element && convertorOf(attributeOf(element, 'datatype') ?? 'string', element, element, fixed);
  }

  field(widget: Widget): Field {
    if (widget instanceof Field) return widget;
    throw fault(`the ${widget.definition.kind} "${widget.id}" has no value to bind`, this.spec.element);
  }

  /** The value at a pointer: `null` for none, and `undefined` for text that is no such value. */
  read(pointer: Pointer | undefined, { definition: { datatype } }: Field): unknown {
    const text = textOfValue(pointer?.value);
    if (datatype.base === 'string' && !this.own) return text || null;
    if (text.trim() === '') return null;
    const value = this.own && typeof pointer?.value === 'string' ? this.own.parse(text.trim()) : pointer?.value;
    if (value === undefined) return undefined;
    return datatype.plain.parse(textOfValue(value).trim());
  }

  /** Text for XML or a convertor, and else the value itself. */
  written(value: unknown, isXml: boolean, field: Field): unknown {
    if (isEmpty(value)) return isXml ? '' : null;
    return (this.own ?? (isXml ? field.definition.datatype.plain : undefined))?.format(value) ?? value;
  }
}

/** Only a changed value is written, so the rest keep their spelling and their markup. */
export function valueBinding(spec: Spec, onUpdate: Binding, env: Environment): Binding {
  const [path, conversion] = [spec.path('path'), new Conversion(spec, env)];
  return {
    load(parent, place) {
      const field = conversion.field(spec.widgetIn(parent));
      const [pointer] = allAt(place, path);
      const value = conversion.read(pointer, field);
      if (value === undefined) field.showUnreadable([textOfValue(pointer?.value).trim()]);
      else field.value = value;
    },
    save(parent, place) {
      const field = conversion.field(spec.widgetIn(parent));
      const old = conversion.read(allAt(place, path)[0], field);
      const isSame = old !== undefined && sameValue(field instanceof BooleanField ? (old ?? false) : old, field.value);
      if (isSame || field.unreadable) return;
      const from = place.make();
      path.set(from, conversion.written(field.value, isXmlNode(from.node), field));
      onUpdate.save(parent, placeAt(place, path));
    },
  };
}

export function multiValueBinding(spec: Spec, onUpdate: Binding, env: Environment): Binding {
  const [parentPath, rowPath] = [spec.path('parent-path', '.'), spec.path('row-path')];
  const conversion = new Conversion(spec, env);
  return {
    load(parent, place) {
      const field = conversion.field(spec.widgetIn(parent));
      const rows = allAt(placeAt(place, parentPath), rowPath);
      const values = rows.map((row) => conversion.read(row, field));
      if (values.includes(undefined)) field.showUnreadable(rows.map(({ value }) => textOfValue(value).trim()));
      else field.value = values;
    },
    save(parent, place) {
      const field = conversion.field(spec.widgetIn(parent));
      const holder = placeAt(place, parentPath);
      const rows = allAt(holder, rowPath).map((row) => ({ row, value: conversion.read(row, field) }));
      const values = [field.value ?? []].flat();
      if (
        field.unreadable ||
        sameValue(
          values,
          rows.map(({ value }) => value),
        )
      )
        return;
      // A value that stays keeps its node, with any attributes.
      const kept = values.map((value) => {
        const index = rows.findIndex((one) => sameValue(one.value, value));
        return index < 0 ? undefined : rows.splice(index, 1)[0]?.row;
      });
      for (const { row } of rows.reverse()) removeAt(row);
      const from = holder.make();
      const add = (value: unknown): Pointer => {
        const row = spec.path('row-path', undefined, `[${allAt(holder, rowPath).length + 1}]`).create(from);
        row.set(conversion.written(value, isXmlNode(from.node), field));
        return row;
      };
      const order = values.map((value, at) => (kept[at] ?? add(value)).node);
      reorder(allAt(holder, rowPath), order);
      onUpdate.save(parent, holder);
    },
  };
}
