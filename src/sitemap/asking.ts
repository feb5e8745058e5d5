import type { Problem } from '../diagnostic/site-error.js';
import type { Request } from '../pipeline/request.js';
import type { Ask } from '../source/session.js';

/*
 * Components learn about a request only by asking questions with plain-text answers. A shared result keeps the answers
 * that it got, and serves any other request that gives the same ones.
 */

/** A request as it comes from the crawl or from a browser. */
export interface Incoming {
  /** Decoded, with no leading slash. */
  readonly path: string;
  readonly query: string;
  readonly method: string;
  /** The query's parameters, then a form's. */
  readonly params: readonly [name: string, value: string][];
  /** By lower-case name. */
  readonly headers: () => Readonly<Record<string, string>>;
  readonly attributes: Map<string, unknown>;
}

const PARAM = 'param:';
const HEADER = 'header:';
/** The question that a look at the failure being handled stands for. */
export const FAILURE = 'failure';

let attributeReads = 0;

/** Answers for an incoming request. `onQueryRead` is called when an answer holds any of the query. */
export function askIncoming(incoming: Incoming, onQueryRead: () => void): Ask {
  const { path, query, method, params, headers } = incoming;
  const fromQuery = (answer: string | undefined): string | undefined => {
    if (answer !== undefined && query !== '') onQueryRead();
    return answer;
  };
  return (question) => {
    if (question.startsWith(PARAM))
      return fromQuery(params.find(([name]) => name === question.slice(PARAM.length))?.[1]);
    if (question.startsWith(HEADER)) return new Map(Object.entries(headers())).get(question.slice(HEADER.length));
    switch (question) {
      case 'page':
        return path;
      case 'method':
        return method;
      case 'query':
        return fromQuery(query);
      case 'params':
        return fromQuery(JSON.stringify(params));
      case 'headers':
        return JSON.stringify(Object.entries(headers()));
      case 'attributes':
        // They are not text, so no two answers may be equal.
        return String(++attributeReads);
      default:
        return undefined;
    }
  };
}

/** Answers for a `cocoon:` request: its own parameters, then, unless it is `raw`, those of its caller. */
export function askInner(query: string, raw: boolean, outer: Ask): Ask {
  if (query === '' && !raw) return outer;
  const own = new URLSearchParams(query);
  const inherited: Ask = raw ? () => undefined : outer;
  return (question) => {
    if (question.startsWith(PARAM)) return own.get(question.slice(PARAM.length)) ?? inherited(question);
    if (question === 'params') return JSON.stringify([...own, ...pairsOf(inherited(question))]);
    return question === 'query' ? [query, inherited(question)].filter(Boolean).join('&') : outer(question);
  };
}

/** Answers inside `map:handle-errors`. */
export function askHandling(failure: Problem, outer: Ask): Ask {
  return (question) => (question === FAILURE ? JSON.stringify(failure) : outer(question));
}

/** The request that components see. */
export function requestOf(path: string, prefix: string, ask: Ask, attributes: Map<string, unknown>): Request {
  return {
    path,
    prefix,
    pagePath: () => ask('page') ?? '',
    method: () => ask('method') ?? 'GET',
    query: () => ask('query') ?? '',
    param: (name) => ask(PARAM + name),
    params: () => pairsOf(ask('params')),
    header: (name) => ask(HEADER + name.toLowerCase()),
    headers: () => pairsOf(ask('headers')),
    attributes: () => {
      ask('attributes');
      return attributes;
    },
  };
}

function pairsOf(answer: string | undefined): [string, string][] {
  return JSON.parse(answer ?? '[]') as [string, string][];
}
