import { SiteError } from '../../diagnostic/site-error.js';
import { editableCopy, EditableNode, treeOf } from '../../jxpath/editable.js';
import { defineTransformer, type Context } from '../../pipeline/component.js';
import { text } from '../../pipeline/params.js';
import { visitorOf } from '../../pipeline/visitor.js';
import { addCopy, builderFor } from '../../xml/copying.js';
import { serialize } from '../../xml/serialize.js';
import { attributeOf, childElements, descendantElements, locationOf, textOf } from '../../xml/tree.js';
import type { Document, Element } from '../../xml/tree.js';
import { placedAt } from '../formats/vocabulary.js';
import { insert } from '../writing/insert.js';
import { once, save, sourceBytes } from '../writing/save.js';
import { currentVersion } from '../writing/version.js';

const SOURCE = 'http://apache.org/cocoon/source/1.0';
const BEHAVIOURS = new Set(['write', 'insert', 'delete']);
const params = { serializer: text('How to write: `xml`, `xhtml`, `html` or `text`.', 'xml') };

interface Outcome {
  readonly action: 'new' | 'overwritten' | 'deleted' | 'none';
  readonly message: string;
}

export default defineTransformer({
  summary:
    'Carries out each `source:write`, `insert` and `delete` under `cocoon serve --write`, and puts a `sourceResult` ' +
    'in its place. In a build the result is a failure, with a warning.',
  params,
  async transform(input, context) {
    const outcomes = new Map<Element, Outcome>();
    for (const element of [...descendantElements(input)].filter(isInstruction)) {
      const outcome = await outcomeOf(element, context).catch((error: unknown) => {
        throw placedAt(error, element);
      });
      outcomes.set(element, outcome);
    }
    const out = builderFor(input);
    const replace = (element: Element): boolean => {
      const outcome = outcomes.get(element);
      if (!outcome) return false;
      const result = {
        execution: outcome.action === 'none' ? 'failed' : 'success',
        message: outcome.message,
        behaviour: element.name.local,
        action: outcome.action,
        source: sourceOf(element),
        serializer: attributeOf(element, 'serializer') ?? context.params.serializer,
      };
      out.element('sourceResult', {}, () =>
        Object.entries(result).forEach(([name, value]) => out.element(name, {}, value)),
      );
      return true;
    };
    addCopy(out, input, { replace });
    return out.finish();
  },
});

/** One that stands inside a fragment is content, which may be what a visitor typed. */
function isInstruction(element: Element): boolean {
  for (let outer = element.parent; outer.kind === 'element'; outer = outer.parent) {
    if (outer.name.uri === SOURCE && BEHAVIOURS.has(outer.name.local)) return false;
  }
  return element.name.uri === SOURCE && BEHAVIOURS.has(element.name.local);
}

function sourceOf(element: Element): string {
  return childElements(element, 'source', SOURCE).map(textOf).join('').trim();
}

async function outcomeOf(element: Element, context: Context<typeof params>): Promise<Outcome> {
  const source = sourceOf(element);
  if (source === '') throw new SiteError(`${element.name.qualified} needs a source:source`);
  // A form's POST that may not write is an error. A page that writes as it is made still builds and previews.
  if (context.request.method() === 'POST' && visitorOf(context.request)) {
    return once(source, context, () => carryOut(element, source, context));
  }
  const message = `"${source}" is left as it is, because only a form under "cocoon serve --write" changes sources`;
  const hint = 'give that content a pipeline of its own, or write it with xsl:result-document';
  context.sources.warn({ message, hint, location: locationOf(element) });
  return { action: 'none', message };
}

async function carryOut(element: Element, source: string, context: Context<typeof params>): Promise<Outcome> {
  const { sources } = context;
  const version = attributeOf(element, 'version');
  const expected = version === undefined ? undefined : { version };
  const exists = await sources.exists(source);
  if (element.name.local === 'delete') {
    if (!exists) return { action: 'none', message: 'the source does not exist' };
    await save(source, undefined, context, expected);
    return { action: 'deleted', message: 'source deleted successfully' };
  }
  if (!exists && attributeOf(element, 'create') === 'false') return { action: 'none', message: 'create not allowed' };
  const [fragment, path, replace, reinsert] = ['fragment', 'path', 'replace', 'reinsert'].map(
    (name) => childElements(element, name, SOURCE)[0],
  );
  if (!fragment) throw new SiteError(`${element.name.qualified} needs a source:fragment`);
  const isInsert = element.name.local === 'insert';
  const read = isInsert ? { version: await sources.sync((door) => currentVersion(door, source)) } : undefined;
  const document = isInsert && exists ? editableCopy(await sources.xml(source)) : new EditableNode('document');
  const overwrite = attributeOf(element, 'overwrite') !== 'false';
  const refusal = insert(document, { fragment, path, replace, reinsert, overwrite });
  if (refusal !== undefined) return { action: 'none', message: refusal };
  const method = attributeOf(element, 'serializer') ?? context.params.serializer;
  // An addition overwrites nothing, so it may go into a source that has changed since the flow read it.
  const known = replace ? visitorOf(context.request)?.editing?.versions.get(sources.resolve(source)) : undefined;
  await save(source, bytesOf(treeOf(document), method), context, expected ?? (known ? { version: known } : read));
  const message = isInsert ? `content inserted at: ${path ? textOf(path).trim() : '/'}` : 'entire source overwritten';
  return { action: exists ? 'overwritten' : 'new', message };
}

function bytesOf(document: Document, method: string): Uint8Array {
  return method === 'xml' ? sourceBytes(document) : serialize(document, { method });
}
