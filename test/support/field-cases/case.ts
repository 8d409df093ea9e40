// Imitation servers with made-up data. `items` and `reachable` are model-labelled.
export interface Incoming {
  method: string;
  url: string;
  path: string;
  query: URLSearchParams;
  headers: Record<string, string | string[] | undefined>;
  body: string;
  origin: string;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string | undefined>;
  body?: unknown;
}

export interface Case {
  name: string;
  request: { path: string; method?: string; body?: string; headers?: { name: string; value: string }[] };
  handler(): (request: Incoming) => Reply;
  /** Every item that exists, in the order of a right walk. */
  items: unknown[];
  /** Whether a client that knew the API's docs could get all of `items` from this request. */
  reachable: boolean;
}

export type Row = Record<string, unknown>;
type Start = string | Case['request'];

/** A request plus readers for its query (`q`) and JSON body (`b`), and the count of calls so far. */
export interface Call extends Incoming {
  q(name: string): string | null;
  b(...path: (string | number)[]): unknown;
  /** This request's absolute URL with some parameters changed. */
  link(changes: Record<string, string | number>): string;
  count: number;
  state: Map<string, number>;
}

class Refusal extends Error {}

export function refuse(message: string): never {
  throw new Refusal(message);
}

function dig(text: string, path: (string | number)[]): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text || '{}');
  } catch {
    refuse('The body is not JSON');
  }
  for (const key of path) value = value && typeof value === 'object' ? (value as Row)[key] : undefined;
  return value;
}

/** A server that answers 404 off its path (or off `paths`), 405 to other methods and 400 to a refusal. */
export function api<T>(
  name: string,
  start: Start,
  items: T[],
  serve: (call: Call, items: T[]) => Reply,
  paths?: RegExp,
): Case {
  const request = typeof start === 'string' ? { path: start } : start;
  const handler = () => {
    let count = 0;
    const state = new Map<string, number>();
    return (r: Incoming): Reply => {
      const path = r.path.split('?')[0] ?? '';
      if (path !== request.path.split('?')[0] && !paths?.test(path)) {
        return { status: 404, body: { message: 'Not found' } };
      }
      if (r.method !== (request.method ?? 'GET')) return { status: 405, body: { message: 'Wrong method' } };
      const link: Call['link'] = (changes) => {
        const query = new URLSearchParams(r.query);
        for (const [key, value] of Object.entries(changes)) query.set(key, String(value));
        return `${r.origin}${path}?${query}`;
      };
      const q: Call['q'] = (key) => r.query.get(key);
      try {
        return serve(
          { ...r, path, q, b: (...keys) => dig(r.body, keys), link, count: ++count, state },
          items,
        );
      } catch (error) {
        if (error instanceof Refusal) return { status: 400, body: { message: error.message } };
        throw error;
      }
    };
  };
  return { name, request, handler, items, reachable: true };
}

export const broken: typeof api = (...args) => ({ ...api(...args), reachable: false });

export function post(path: string, body: unknown, headers: Record<string, string> = {}): Case['request'] {
  const all = Object.entries({ 'Content-Type': 'application/json', ...headers });
  return {
    path,
    method: 'POST',
    body: typeof body === 'string' ? body : JSON.stringify(body),
    headers: all.map(([name, value]) => ({ name, value })),
  };
}

/** Refuses any query parameter that is not named. */
export function only(call: Call, ...known: string[]): void {
  for (const key of call.query.keys()) if (!known.includes(key)) refuse(`Unknown parameter: ${key}`);
}

const WORDS = [
  'amber',
  'birch',
  'cobalt',
  'dune',
  'ember',
  'fjord',
  'grove',
  'heron',
  'iris',
  'jade',
  'kelp',
];
export const word = (i: number): string => `${WORDS[i % 11]}-${WORDS[(i * 7 + 3) % 11]}-${i}`;
export const day = (i: number): string => new Date(Date.UTC(2024, 2, 1) + i * 25_260_000).toISOString();
export const hex = (i: number): string => (Math.imul(i + 17, 2654435761) >>> 0).toString(16).padStart(8, '0');
export const uuid = (i: number): string => `${hex(i)}-41c2-4a7e-9b10-${hex(i + 5000)}77ab`;
export const rows = <T>(n: number, make: (i: number) => T): T[] =>
  Array.from({ length: n }, (_, i) => make(i + 1));
export const numbered = (n: number, label = 'name') =>
  rows(n, (i) => ({ id: 4000 + i * 3, [label]: word(i), created_at: day(i) }));
export const keyed = (n: number, prefix = '', label = 'name') =>
  rows(n, (i) => ({ id: prefix + hex(i), [label]: word(i), createdAt: day(i) }));

export function int(raw: unknown, fallback: number): number {
  return /^\d+$/.test(String(raw)) ? Number(raw) : fallback;
}

export const size = (raw: unknown, usual: number, most = 100): number =>
  Math.min(int(raw, usual) || usual, most);

const encode = (n: number): string => Buffer.from(`${hex(n)}|${n}|v1`).toString('base64');

export function byOffset<T>(all: T[], offset: unknown, limit: number) {
  const start = int(offset, 0);
  const end = start + limit;
  const more = end < all.length;
  return {
    list: all.slice(start, end),
    start,
    end,
    limit,
    more,
    total: all.length,
    page: Math.floor(start / limit) + 1,
    pages: Math.ceil(all.length / limit),
    /** The token for the next page, if there is one. */
    next: more ? encode(end) : undefined,
    /** The token for the end of this page, given even on the last one. */
    mark: encode(Math.min(end, all.length)),
  };
}

export function byPage<T>(all: T[], page: unknown, limit: number, first = 1) {
  return byOffset(all, Math.max(int(page, first) - first, 0) * limit, limit);
}

export function byToken<T>(all: T[], token: unknown, limit: number) {
  if (token === null || token === undefined || token === '') return byOffset(all, 0, limit);
  const start = int(Buffer.from(String(token), 'base64').toString().split('|')[1], -1);
  return encode(start) === token ? byOffset(all, start, limit) : refuse('Invalid cursor');
}

/** The page after the item whose `field` equals `value`. */
export function byKey<T extends Row>(all: T[], field: string, value: unknown, limit: number) {
  if (value === null || value === undefined || value === '') return byOffset(all, 0, limit);
  const at = all.findIndex((row) => String(row[field]) === String(value));
  return at < 0 ? refuse(`No such ${field}`) : byOffset(all, at + 1, limit);
}

/** The value of a GraphQL argument, whether written inline or passed as a variable. */
export function argument(call: Call, name: string): unknown {
  const found = new RegExp(`(?<![$\\w])${name}\\s*:\\s*(?:\\$(\\w+)|"([^"]*)"|(\\d+))`).exec(
    String(call.b('query')),
  );
  return found?.[1] ? call.b('variables', found[1]) : (found?.[2] ?? found?.[3]);
}
