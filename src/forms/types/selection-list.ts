import { neededAttribute } from '../../components/formats/vocabulary.js';
import { compileJXPath, type JXPath } from '../../jxpath/index.js';
import { isBean, itemsOf, propertyOf } from '../../jxpath/properties.js';
import { attributeOf, childElements, locationOf, type Element } from '../../xml/tree.js';
import { entryFor, fault, leaveOutJava, readRoot, type Environment } from '../environment.js';
import { messageOf, type Message } from '../messages.js';
import { FD } from '../namespaces.js';
import { isEmpty } from './convertor.js';
import { convertorOf, valueOf, type Datatype } from './datatype.js';

export interface Item {
  readonly value: unknown;
  readonly label?: Message;
}

export type SelectionList = () => readonly Item[];

/** Cocoon's class for a list that has only a prompt. */
export class EmptySelectionList {
  constructor(readonly label: unknown) {}
}

function itemOf(value: unknown, label: unknown, datatype: Datatype): Item {
  return { value: valueOf(value, datatype), label: isEmpty(label) ? undefined : messageOf(label) };
}

function writtenItems(list: Element, datatype: Datatype, env: Environment): Item[] {
  const [own] = childElements(list, 'convertor');
  const convertor = own ? convertorOf(datatype.base, own, own, env) : datatype.plain;
  return childElements(list, 'item').map((item) => {
    const text = attributeOf(item, 'value') ?? neededAttribute(item, 'value');
    const value = text === '' ? null : convertor.parse(text);
    if (value === undefined) throw fault(`the item "${text}" must be ${convertor.expected()}`, item);
    return { value, label: childElements(item, 'label')[0] };
  });
}

function itemsAt(uri: string, datatype: Datatype, env: Environment): Item[] {
  return writtenItems(readRoot(env.host, uri, FD), datatype, env);
}

/** The list of an `fd:selection-list`, unless only Java could make it. */
export function selectionListOf(element: Element, datatype: Datatype, env: Environment): SelectionList | undefined {
  const java = (): undefined => void leaveOutJava('selection list', element, env);
  const written = (): SelectionList => {
    const src = attributeOf(element, 'src');
    let items = src === undefined ? writtenItems(element, datatype, env) : itemsAt(src, datatype, env);
    if (src && (attributeOf(element, 'dynamic') === 'true' || attributeOf(element, 'cache') === 'none')) {
      env.beforeShowing.push(() => void (items = itemsAt(src, datatype, env)));
    }
    return () => items;
  };
  const fromView = (): SelectionList => {
    const path = (text: string): JXPath =>
      compileJXPath(text, { namespaces: element.namespaces, location: locationOf(element) });
    const [list, value] = [path(neededAttribute(element, 'list-path')), path(neededAttribute(element, 'value-path'))];
    const label = attributeOf(element, 'label-path');
    let labels: JXPath | undefined;
    const prompt = attributeOf(element, 'null-text');
    return () => [
      ...(prompt === undefined ? [] : [{ value: null, label: prompt }]),
      ...list
        .iterate(env.viewData)
        .map((one) => itemOf(value.get(one), label && (labels ??= path(label)).get(one), datatype)),
    ];
  };
  const kinds = { default: written, 'flow-jxpath': fromView, java, enum: java };
  return entryFor(kinds, attributeOf(element, 'type') ?? 'default', 'type of selection list', element)();
}

/** The list for the arguments of `setSelectionList`: a URI, or an array with the paths of each value and label. */
export function givenList([list, ...paths]: readonly unknown[], datatype: Datatype, env: Environment): SelectionList {
  const compiled: Record<string, JXPath | undefined> = {};
  const part = (one: unknown, name: string, path: unknown): unknown =>
    typeof path === 'string' ? (compiled[name] ??= compileJXPath(path)).get(one) : propertyOf(one, name);
  const given = (one: unknown): Item =>
    itemOf(isBean(one) ? part(one, 'value', paths[0]) : one, part(one, 'label', paths[1]), datatype);
  const items =
    list instanceof EmptySelectionList
      ? [itemOf(null, list.label, datatype)]
      : (itemsOf(list)?.map(given) ?? itemsAt(String(list), datatype, env));
  return () => items;
}
