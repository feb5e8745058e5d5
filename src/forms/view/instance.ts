import { xmlText } from '../../components/formats/xml-text.js';
import type { TreeBuilder } from '../../xml/builder.js';
import { addCopy } from '../../xml/copying.js';
import { nameOf } from '../../xml/name.js';
import type { Message } from '../messages.js';
import { FD, FI, I18N } from '../namespaces.js';
import { isEmpty } from '../types/convertor.js';
import { Action, Submit } from '../widgets/actions.js';
import { Row } from '../widgets/repeater.js';
import { AggregateField, BooleanField, Field, MultiValueField, Output } from '../widgets/field.js';
import type { Form } from '../widgets/form.js';
import { MessageList } from '../widgets/message-list.js';
import { Upload } from '../widgets/upload.js';
import { Unsupported, type Widget } from '../widgets/widget.js';

type Attributes = Parameters<TreeBuilder['element']>[1];

/** Adds an element of the `fi` namespace. */
export function fi(out: TreeBuilder, local: string, attributes?: Attributes, content?: string | (() => void)): void {
  out.element(nameOf(`fi:${local}`, FI), attributes, typeof content === 'string' ? xmlText(content) : content);
}

/** A key keeps its English as its content, which stands where no catalogue has the key or no i18n stage runs. */
export function writeMessage(message: Message | undefined, out: TreeBuilder): void {
  if (message === undefined || typeof message === 'string') return out.text(xmlText(message ?? ''));
  if ('kind' in message)
    return message.children.forEach((child) => addCopy(out, child, { without: FD, foreign: true }));
  const name = (local: string): ReturnType<typeof nameOf> => nameOf(`i18n:${local}`, I18N);
  const text = (): void =>
    out.element(name('text'), {}, () => {
      out.attribute(name('key'), xmlText(message.key));
      if (message.catalogue) out.attribute(name('catalogue'), message.catalogue);
      out.text(xmlText(message.english));
    });
  if (message.params.length === 0) return text();
  out.element(name('translate'), {}, () => {
    text();
    for (const param of message.params) out.element(name('param'), {}, xmlText(param));
  });
}

function writePart(local: string, message: Message | undefined, out: TreeBuilder): void {
  if (message !== undefined) fi(out, local, {}, () => writeMessage(message, out));
}

function writeField(field: Field, out: TreeBuilder): void {
  const { base, convertor } = field.definition.datatype;
  const values = (): void => field.texts.forEach((text) => fi(out, 'value', {}, text));
  if (field instanceof BooleanField) return fi(out, 'value', {}, String(field.value));
  if (field instanceof MultiValueField) fi(out, 'values', {}, values);
  else values();
  fi(out, 'datatype', { type: base, unreadable: field.unreadable || undefined }, () =>
    fi(out, 'convertor', { pattern: convertor.pattern?.() }),
  );
  const items = field.list?.();
  if (!items) return;
  fi(out, 'selection-list', {}, () => {
    for (const { value, label } of items) {
      const text = isEmpty(value) ? '' : xmlText(convertor.format(value));
      fi(out, 'item', { value: text }, () => writePart('label', label ?? text, out));
    }
  });
}

function elementName(widget: Widget): string {
  if (widget instanceof Action) return 'action';
  if (widget instanceof Output) return 'output';
  return widget instanceof Row ? 'repeater-row' : widget.definition.kind;
}

/** A widget in the `fi` vocabulary. `extra` adds what its template says. */
export function writeWidget(widget: Widget, out: TreeBuilder, extra?: () => void): void {
  const { definition, fullName: id, combinedState } = widget;
  if (widget instanceof Unsupported)
    definition.env.warn(`the ${definition.kind} "${id}" is left out`, definition.element);
  if (combinedState === 'invisible' || widget instanceof Unsupported) return fi(out, 'placeholder', { id });
  const attributes = {
    id,
    state: widget instanceof Action && combinedState === 'active' && !widget.possible ? 'disabled' : combinedState,
    required: widget instanceof Field || widget instanceof Upload ? widget.required : undefined,
    listening: widget.listens('on-value-changed') || widget.steers || undefined,
    submit: (widget instanceof Submit && widget.validates) || undefined,
    'true-value': widget instanceof BooleanField ? widget.trueText : undefined,
    'mime-types': (widget instanceof Upload && widget.mimeTypes.join(',')) || undefined,
  };
  fi(out, elementName(widget), attributes, () => {
    for (const part of widget instanceof Row ? [] : ['label', 'hint', 'help'])
      writePart(part, definition.part(part), out);
    if (combinedState === 'active') writePart('validation-message', widget.error, out);
    if (widget instanceof Field) writeField(widget, out);
    if (widget instanceof Upload && widget.file) fi(out, 'value', {}, widget.file.fileName);
    if (widget instanceof MessageList) for (const one of widget.messages) writePart('message', one, out);
    if (widget.children.length > 0 && !(widget instanceof AggregateField)) {
      fi(out, 'widgets', {}, () => widget.children.forEach((child) => writeWidget(child, out)));
    }
    extra?.();
  });
}

/** What the styling needs of a form as a whole: every error, shown on the page or not, and the open panels. */
export function writeFormState(form: Form, out: TreeBuilder): void {
  fi(out, 'form-state', { uploads: form.all().some((widget) => widget instanceof Upload) || undefined }, () => {
    for (const [name, value] of form.panels) fi(out, 'panel', { name, value: xmlText(value) });
    for (const { fullName: id, definition, error, parent } of form.problems()) {
      if (parent instanceof AggregateField && parent.error === error) continue;
      fi(out, 'problem', { id }, () => {
        writePart('label', definition.part('label'), out);
        writePart('message', error, out);
      });
    }
  });
}
