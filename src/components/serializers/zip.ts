import { SiteError } from '../../diagnostic/site-error.js';
import { defineSerializer, type Context } from '../../pipeline/component.js';
import { bodyBytes } from '../../source/body.js';
import { TreeBuilder } from '../../xml/builder.js';
import { addCopy } from '../../xml/copying.js';
import { attributeOf, childElements, rootElement, type Element } from '../../xml/tree.js';
import { faultAt, neededAttribute, placedAt } from '../formats/vocabulary.js';
import { zipArchive, type ZipEntry } from '../formats/zip-archive.js';

const ZIP = 'http://apache.org/cocoon/zip-archive/1.0';
/** More would need the ZIP64 format. */
const MOST_ENTRIES = 0xffff;

export default defineSerializer({
  summary:
    'Writes a ZIP archive from a `zip:archive` element. Each `zip:entry` in it has a `name`, and either a `src` or a `serializer` for its content.',
  async serialize(input, context) {
    const archive = rootElement(input);
    if (archive?.name.uri !== ZIP || archive.name.local !== 'archive') {
      throw new SiteError(`the zip serializer needs the root element <archive xmlns="${ZIP}">`);
    }
    const entries = childElements(archive);
    if (entries.length > MOST_ENTRIES) throw faultAt(archive, `has more than ${MOST_ENTRIES} entries`);
    const files = new Map<string, ZipEntry>();
    for (const entry of entries) {
      if (entry.name.uri !== ZIP || entry.name.local !== 'entry') throw faultAt(entry, 'must be a zip:entry');
      const name = neededAttribute(entry, 'name').replace(/^\/+/, '');
      if (name.split(/[/\\]/).includes('..')) throw faultAt(entry, `has the name "${name}", which leaves the archive`);
      if (files.has(name)) throw faultAt(entry, `repeats the name "${name}"`);
      // EPUB and OpenDocument need their `mimetype` entry uncompressed.
      files.set(name, { name, content: await contentOf(entry, context), isCompressed: name !== 'mimetype' });
    }
    return { body: zipArchive([...files.values()], context.sources.epoch()?.getTime() ?? 0), type: 'application/zip' };
  },
});

async function contentOf(entry: Element, { sources, serialize }: Context): Promise<Uint8Array> {
  const [src, type] = [attributeOf(entry, 'src'), attributeOf(entry, 'serializer')];
  try {
    if (src !== undefined && type === undefined) return await sources.bytes(src);
    if (src !== undefined || type === undefined) throw faultAt(entry, 'needs either "src" or "serializer"');
    const out = new TreeBuilder(entry.root.info.uri);
    const elements = childElements(entry);
    for (const node of elements.length > 0 ? elements : entry.children) addCopy(out, node, { without: ZIP });
    const { body } = await serialize(type, out.finish());
    return bodyBytes(body);
  } catch (error) {
    throw placedAt(error, entry);
  }
}
