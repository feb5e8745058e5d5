import { defineSerializer, type Serializer } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { serialize } from '../../xml/serialize.js';

const params = {
  encoding: text('The character encoding.', 'UTF-8'),
  method: optional(text('`xml`, `xhtml`, `html` or `text`, in place of the serializer’s own.')),
  indent: optional(text('`yes` to put elements on lines of their own.')),
  'doctype-public': optional(text('The public identifier of the doctype.')),
  'doctype-system': optional(text('The system identifier of the doctype.')),
  'omit-xml-declaration': optional(text('`yes` to leave out the XML declaration.')),
  standalone: optional(text('`yes` or `no`, for the XML declaration.')),
  'cdata-section-elements': optional(text('The elements whose text is written as CDATA.')),
  'html-version': optional(text('`5` for the doctype and the rules of today’s HTML.')),
};

/** A serializer for one of the methods of `xsl:output`. */
export function markupSerializer(summary: string, method: string, type: string): Serializer<typeof params> {
  return defineSerializer({
    summary,
    params,
    serialize: (input, { params: output }) => ({
      body: serialize(input, { ...output, method: output.method ?? method }),
      type: `${type}; charset=${output.encoding}`,
    }),
  });
}
