import { SiteError } from '../../diagnostic/site-error.js';
import { partOf } from '../../flow/cocoon-object.js';
import type { Upload as File } from '../../pipeline/visitor.js';
import { message, type Message } from '../messages.js';
import { Widget, type Submission } from './widget.js';

/** A file, which stays while the form is shown again. */
export class Upload extends Widget {
  readonly mimeTypes = this.definition.attribute('mime-types')?.match(/[^\s,]+/g) ?? [];
  file: File | undefined;
  private refused = false;

  override get value(): unknown {
    return partOf(this.file) ?? null;
  }

  override set value(given: unknown) {
    if (given) throw new SiteError(`the upload "${this.fullName}" can only be set to null`);
    this.change(undefined);
  }

  override read({ values }: Submission): void {
    const sent = this.definition.env.host.upload(this.fullName);
    const accepts = (type: string): boolean =>
      type === sent?.mimeType || (type.endsWith('/*') && sent?.mimeType.startsWith(type.slice(0, -1)) === true);
    this.refused = Boolean(sent?.fileName) && this.mimeTypes.length > 0 && !this.mimeTypes.some(accepts);
    if (this.refused) this.fail(this.check() as Message);
    else if (sent?.fileName) this.change(sent);
    else if (values('forms_submit_id').includes(this.fullName)) this.change(undefined);
  }

  private change(file: File | undefined): void {
    const oldValue = this.value;
    this.file = file;
    this.fail(undefined);
    this.fire('on-value-changed', { oldValue, newValue: this.value });
  }

  protected override check(): Message | true | undefined {
    if (this.refused) return message('upload.invalid-type', this.mimeTypes.join(', '));
    return this.file ? undefined : !this.required || message('general.field-required');
  }
}
