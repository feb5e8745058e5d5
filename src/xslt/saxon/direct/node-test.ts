import { nameOf } from '../../../xml/name.js';
import { ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, INSTRUCTION, TEXT, type SaxonNode } from '../node.js';
import { splitName } from '../sef.js';

export type NodeTest = (node: SaxonNode) => boolean;

const TYPES: Record<string, number | undefined> = {
  NE: ELEMENT,
  NA: ATTRIBUTE,
  NT: TEXT,
  NC: COMMENT,
  NP: INSTRUCTION,
  ND: DOCUMENT,
};
const SIMPLE = /(N[A-Z]?)(?: n((?:Q\{[^}]*\})?[^ ,\]]+))?/;
const WHOLE = new RegExp(`^${SIMPLE.source}$`);
const MEMBERS = new RegExp(`${SIMPLE.source}(?=[,\\]])`, 'g');

/** The test for a type as Saxon writes it, such as `*NE nQ{}p`, or nothing for one of the rarer forms. */
export function nodeTestOf(written = 'N'): NodeTest | undefined {
  const type = written.replace(/^[01?*+]/, '');
  const simple = WHOLE.exec(type);
  if (simple) return simpleTest(simple);
  if (/^N u\[N[TPCE](,N[TPCE]){3}\]$/.test(type))
    return ({ nodeType }) => nodeType !== ATTRIBUTE && nodeType !== DOCUMENT;
  if (!/^N[A-Z]? u\[/.test(type) || / [^u]\[/.test(type)) return undefined;
  const members = Array.from(type.matchAll(MEMBERS), simpleTest);
  return (node) => members.some((test) => test(node));
}

function simpleTest([, kind = 'N', name]: RegExpExecArray): NodeTest {
  const type = TYPES[kind];
  if (kind === 'N') return () => true;
  if (name === undefined) return (node) => node.nodeType === type;
  const [uri, local] = name.startsWith('*:') ? [undefined, name.slice(2)] : splitName(name);
  if (uri === undefined) return (node) => node.nodeType === type && node.label.local === local;
  if (local === '*') return (node) => node.nodeType === type && node.label.uri === uri;
  const { id } = nameOf(local, uri);
  return (node) => node.label.id === id && node.nodeType === type;
}
