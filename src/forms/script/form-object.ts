import { languageTag } from '../../components/formats/locale.js';
import { SiteError } from '../../diagnostic/site-error.js';
import type { ScriptHost } from '../../flow/library.js';
import { isXmlNode, treeOf } from '../../jxpath/editable.js';
import { locationOf, rootElement, type Document, type Element } from '../../xml/tree.js';
import { compileBinding } from '../binding/compile.js';
import { Definition } from '../definition.js';
import { fault, readRoot, type Environment } from '../environment.js';
import { FB, FD } from '../namespaces.js';
import { TypeScope } from '../type-scope.js';
import { macroCalls } from '../view/macro-calls.js';
import { Form } from '../widgets/form.js';
import type { Widget } from '../widgets/widget.js';
import { modelOf } from './model.js';
import { loadPlainXml, plainXmlOf } from './plain-xml.js';

/** What is used here of the script's `cocoon` object. */
export interface Cocoon {
  readonly parameters: Readonly<Record<string, string | undefined>>;
  readonly log: { warn(text: string): void };
  readonly sources: { write(uri: string, content: unknown): void };
  sendPage(uri: string, data: unknown, continuation?: unknown): void;
  exit(): never;
}

/** The `Form` of a flow script. */
export class FormObject {
  readonly form: Form;
  locale: unknown = null;
  isValid = false;
  /** The id of the widget that finished the form. */
  submitId: string | null = null;
  readonly #env: Environment;
  readonly #cocoon: Cocoon;
  #binding: ReturnType<typeof compileBinding> | undefined;

  constructor(host: ScriptHost, source: unknown) {
    const cocoon = (this.#cocoon = host.globals.cocoon as Cocoon);
    const warn = (message: string, at: Element): void => {
      const { uri, line } = locationOf(at);
      cocoon.log.warn(`${uri.replace(host.resolve('context:/'), '')}:${line}: ${message}`);
    };
    this.#env = { host, locale: 'en', viewData: {}, beforeShowing: [], warn };
    const root = this.#root(source, FD);
    if (root.name.local !== 'form') throw fault('the root of a form definition must be fd:form', root);
    const form = (this.form = new Form(new Definition(root, new TypeScope(root, host), this.#env), null));
    form.holdingEvents(() => form.initialize());
  }

  getWidget = (path?: string): Widget | null => this.form.lookupWidget(path ?? '.');
  lookupWidget = this.getWidget;
  getChild = (id: string): Widget | null => this.form.getChild(id);
  getModel = (): object => modelOf(this.form);
  getAttribute = (name: string): unknown => this.form.getAttribute(name);
  setAttribute = (name: string, value: unknown): void => this.form.setAttribute(name, value);
  removeAttribute = (name: string): void => this.form.removeAttribute(name);
  getValidationError = (): unknown => this.form.getValidationError();
  setValidationError = (error: unknown): void => this.form.setValidationError(error);
  applyMask = (id: string): void => this.form.applyMask(id);
  getXML = (): Document => plainXmlOf(this.form);
  saveXML = (uri: string): void => this.#cocoon.sources.write(uri, this.getXML());

  loadXML(uri: string): void {
    const root = rootElement(this.#env.host.xml(uri));
    if (root) this.form.holdingEvents(() => loadPlainXml(this.form, root));
  }

  createBinding(source: unknown): void {
    this.#binding = compileBinding(this.#root(source, FB), this.#env);
  }

  load(data: unknown): void {
    this.#bind('load', data);
    this.form.phase('Load model');
  }

  save(data: unknown): void {
    this.#bind('save', data);
    this.form.phase('Save model');
  }

  /** Shows the form until it is finished. */
  showForm(uri: string, data?: object, life?: number): unknown {
    const { host } = this.#env;
    for (;;) {
      const view = this.#view(data);
      const continuation = host.sendPageAndWait(String(uri), view, life);
      // A reload or a crawl submits nothing. It gets the same page, which would otherwise lead to new ones without end.
      if (host.request.method() === 'GET' && host.request.params().length === 0) {
        this.#cocoon.sendPage(uri, view, continuation);
        this.#cocoon.exit();
      }
      if (this.processForm(data)) return continuation;
    }
  }

  sendFormAndWait = this.showForm;

  /** Shows the form, and ends the script. */
  sendForm(uri: string, data?: object): never {
    this.#cocoon.sendPage(uri, this.#view(data));
    return this.#cocoon.exit();
  }

  /** Reads the present request, and says whether the form is finished. */
  processForm(data?: object): boolean {
    this.#prepare(data);
    const finished = this.form.process(this.#env.host.request.params());
    if (finished) [this.isValid, this.submitId] = [this.form.wasValid, this.form.submitWidget?.id ?? null];
    return finished;
  }

  #prepare(data: object = {}): void {
    Object.assign(this.#env, { viewData: data, locale: languageTag(String(this.locale ?? 'en')) });
  }

  #view(data: object | undefined): object {
    this.#prepare(data ?? undefined);
    for (const prepare of this.#env.beforeShowing) prepare();
    // A union makes its case on first use, which may read sources and run scripts, as a view cannot.
    this.form.all();
    const locale = this.#env.locale.replace('-', '_');
    return { ...data, locale, CocoonFormsInstance: this.form, CocoonFormsMacros: macroCalls };
  }

  #root(source: unknown, namespace: string): Element {
    const given = isXmlNode(source) && rootElement(treeOf(source, this.#env.host.resolve('.')));
    return given || readRoot(this.#env.host, String(source), namespace);
  }

  #bind(direction: 'load' | 'save', data: unknown): void {
    const binding = this.#binding;
    if (!binding)
      throw new SiteError(`the form has no binding to ${direction} with`, { hint: 'call createBinding first' });
    if (Object(data) !== data) throw new SiteError(`${direction}() needs a document or an object`);
    this.form.holdingEvents(() => binding[direction](this.form, data));
  }
}
