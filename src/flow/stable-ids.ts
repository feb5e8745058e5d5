import type { Keeper, Step } from './history.js';

/*
 * A build keeps nothing: an id spells out the function and what it read of each request, as in `guide--os_linux`.
 * `-` starts a step, `_` parts names and values, and `~` starts two hex digits or a question that is no parameter.
 */

const BOOKMARK = 'k';

function escape(text: string): string {
  return text.replace(/[^A-Za-z0-9]+/g, (run) => Buffer.from(run).toString('hex').replace(/../g, '~$&'));
}

function unescape(text: string): string {
  return text.replace(/(?:~[0-9a-f]{2})+/g, (run) => Buffer.from(run.replaceAll('~', ''), 'hex').toString());
}

function spell({ answers, bookmark }: Omit<Step, 'id'>): string {
  const all = bookmark === undefined ? [...answers] : [...answers, [BOOKMARK, [String(bookmark)]] as const];
  const name = (key: string): string => (key.startsWith('p') ? '' : `~${key.charAt(0)}`) + escape(key.slice(1));
  return all.flatMap(([key, values]) => values.map((value) => `${name(key)}_${escape(value)}`)).join('_');
}

function read(text: string, id: string): Step {
  const answers = new Map<string, string[]>();
  for (const [, kind = 'p', name = '', value = ''] of text.matchAll(/(?:~([g-z]))?([^_]*)_([^_]*)_?/g)) {
    const key = kind + unescape(name);
    answers.set(key, [...(answers.get(key) ?? []), unescape(value)]);
  }
  const bookmark = answers.get(BOOKMARK);
  return { id, answers, bookmark: bookmark && Number(bookmark[0]) };
}

export const stableIds: Keeper = {
  keep: ({ entry, steps }, last) => `${steps.at(-1)?.id ?? escape(entry)}-${spell(last)}`,
  find(id) {
    const [entry = '', ...texts] = id.split('-');
    let prefix = entry;
    const steps = texts.map((text) => read(text, (prefix += `-${text}`)));
    return steps.length > 0 ? { entry: unescape(entry), steps } : undefined;
  },
  forget() {},
};
