import { xmlText } from '../components/formats/xml-text.js';
import { pastLimit, type LimitName, type Limits } from '../diagnostic/limits.js';
import { SiteError } from '../diagnostic/site-error.js';
import { essence } from '../pipeline/mime-table.js';
import type { Upload } from '../pipeline/visitor.js';

const ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

/** What a browser has posted. A file's field has the file's name as its value. */
export interface Form {
  readonly fields: readonly [name: string, value: string][];
  readonly uploads: ReadonlyMap<string, Upload>;
}

export const NO_FORM: Form = { fields: [], uploads: new Map() };

function tooLarge(what: string, limit: LimitName, limits: Limits): SiteError {
  return SiteError.of({ ...pastLimit(what, limit, limits).problem, status: 413 });
}

/** A body that is too large is read to its end and dropped, since a browser that is cut off shows no answer. */
async function bodyOf({ body }: Request, limit: LimitName, limits: Limits): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size <= limits[limit]) chunks.push(chunk);
  }
  if (size > limits[limit]) throw tooLarge('the form is too large', limit, limits);
  return Buffer.concat(chunks);
}

/** Reads the body of a POST. Its text is made fit for XML. */
export async function formOf(request: Request, limits: Limits): Promise<Form> {
  const type = request.headers.get('content-type') ?? '';
  const body = await bodyOf(request, essence(type) === MULTIPART ? 'upload-size' : 'form-size', limits);
  if (body.length === 0) return NO_FORM;
  if (![ENCODED, MULTIPART].includes(essence(type))) {
    throw new SiteError(`a POST must be a form: ${ENCODED} or ${MULTIPART}`, { status: 415 });
  }
  const data = await new Response(body, { headers: { 'content-type': type } }).formData().catch(() => {
    throw new SiteError('the form cannot be read', { status: 400 });
  });
  const fields: [string, string][] = [];
  const uploads = new Map<string, Upload>();
  let size = 0;
  for (const [name, value] of data) {
    const text = xmlText(typeof value === 'string' ? value : value.name.replace(/^.*[/\\]/s, ''));
    size += name.length + text.length;
    if (size > limits['form-size']) throw tooLarge('the form is too large', 'form-size', limits);
    if (fields.push([xmlText(name), text]) > limits['form-fields']) {
      throw tooLarge('the form has too many fields', 'form-fields', limits);
    }
    if (typeof value === 'string' || text === '' || uploads.has(name)) continue;
    uploads.set(name, { fileName: text, mimeType: value.type, bytes: new Uint8Array(await value.arrayBuffer()) });
  }
  return { fields, uploads };
}
