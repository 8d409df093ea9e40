import { isDeepStrictEqual } from 'node:util';
import type { Received, Reply } from '../server';
import { fromJson, toJson } from './big-json';
import type { Dialect } from './dialect';
import { type Paging, type Slot, read } from './paging';

type Changes = Record<string, unknown>;

/** The part of the rows that one request asked for. */
export interface Slice<Row> {
  request: Received;
  rows: Row[];
  size: number;
  start: number;
  end: number;
  total: number;
  /** Counted from 1. */
  page: number;
  pages: number;
  more: boolean;
  /** The cursor past these rows, even if nothing follows them. */
  endCursor: unknown;
  /** The same, but undefined on the last page. */
  cursor: unknown;
  /** This request's path and query with some parameters changed, or removed by undefined. */
  path(changes?: Changes): string;
  url(changes?: Changes): string;
}

export interface Imitation<Row> extends Pick<Dialect, 'name' | 'signal' | 'pagination'> {
  request: string | Dialect['request'];
  /** An undefined row is one that the server filters out after it has cut the page. */
  rows: (Row | undefined)[];
  /** Absent, with `size`, where everything comes in one response. */
  paging?: Paging;
  size?: number | ((request: Received) => number);
  /** A second path that answers the same. */
  alias?: string;
  /** Every parameter or body key that is taken beside the paging one. Without this, unknown ones are ignored. */
  accepts?: string[];
  /** What every request must carry. */
  needs?: [Slot, unknown][];
  refuse?(message: string): Reply;
  reply(slice: Slice<Row>): Reply;
}

/** Where each cursor imitation takes its cursor, and one that is valid there. */
export const sampleCursors = new Map<Dialect, { slot: Slot; cursor: unknown }>();

const resizers = new Map<Dialect, (size: number) => Dialect>();

/** The same API, sending `size` rows a page whatever it is asked for. Undefined for one that does not page. */
export function atPageSize(dialect: Dialect, size: number): Dialect | undefined {
  return resizers.get(dialect)?.(size);
}

export function imitate<Row>(imitation: Imitation<Row>): Dialect {
  const { name, signal, pagination, paging } = imitation;
  const request = typeof imitation.request === 'string' ? { path: imitation.request } : imitation.request;
  const dialect: Dialect = {
    name,
    request,
    items: imitation.rows.filter((row) => row !== undefined).map(toJson),
    handler: () => (received) => {
      const reply = answer(imitation, request, received);
      return { ...reply, body: typeof reply.body === 'string' ? reply.body : toJson(reply.body) };
    },
    ...(signal === false && { signal }),
    ...(pagination && { pagination }),
  };
  if (paging?.cursorAfter) sampleCursors.set(dialect, { slot: paging.slot, cursor: paging.cursorAfter(3) });
  if (paging) resizers.set(dialect, (size) => imitate({ ...imitation, size }));
  return dialect;
}

export function post(path: string, body: unknown, headers: Record<string, string> = {}): Dialect['request'] {
  const all = Object.entries({ 'Content-Type': 'application/json', ...headers });
  return { path, method: 'POST', body: toJson(body), headers: all.map(([name, value]) => ({ name, value })) };
}

/** A Link field value from each relation that has a target. */
export function links(targets: Record<string, string | false>): string {
  return Object.entries(targets)
    .filter(([, target]) => target)
    .map(([rel, target]) => `<${target}>; rel="${rel}"`)
    .join(', ');
}

function answer<Row>(imitation: Imitation<Row>, first: Dialect['request'], request: Received): Reply {
  const { rows, paging, alias, size: sizing = rows.length + 1 } = imitation;
  const { refuse = (message: string): Reply => ({ status: 400, body: { message } }) } = imitation;
  const routed =
    [first.path.split('?')[0], alias].includes(request.path) ||
    (paging?.slot.in === 'path' && request.path.startsWith(paging.slot.name));
  if (!routed) return { status: 404, body: { message: 'Not found' } };
  if (request.method !== (first.method ?? 'GET')) return { status: 405, body: { message: 'Wrong method' } };
  const fault = faultIn(request, imitation);
  if (fault) return refuse(fault);

  const size = typeof sizing === 'number' ? sizing : sizing(request);
  const position = paging && read(request, paging.slot);
  const start = paging && position !== undefined ? paging.start(position, size, rows.length) : 0;
  if (!(start >= 0)) return refuse(`Invalid value for ${paging?.slot.name}`);
  return imitation.reply(slice(imitation, request, start, size));
}

function faultIn<Row>(
  request: Received,
  { paging, accepts, needs = [] }: Imitation<Row>,
): string | undefined {
  const names = [...request.query.keys()];
  try {
    if (request.method === 'POST') names.push(...Object.keys(fromJson(request.body) as object));
  } catch {
    return 'The body is not a JSON object';
  }
  const unknown = accepts && names.find((name) => name !== paging?.slot.name && !accepts.includes(name));
  if (unknown) return `Unknown parameter ${unknown}`;
  const missing = needs.find(([slot, value]) => !isDeepStrictEqual(read(request, slot), value));
  return missing && `Missing or changed: ${missing[0].name}`;
}

function slice<Row>(
  { rows, paging }: Imitation<Row>,
  request: Received,
  start: number,
  size: number,
): Slice<Row> {
  const total = rows.length;
  const end = Math.min(start + size, total);
  const endCursor = total > 0 ? paging?.cursorAfter?.(end) : undefined;
  const path = (changes: Changes = {}): string => {
    const query = new URLSearchParams(request.query);
    for (const [name, value] of Object.entries(changes)) {
      if (value === undefined) query.delete(name);
      else query.set(name, String(value));
    }
    return query.size > 0 ? `${request.path}?${query}` : request.path;
  };
  return {
    request,
    rows: rows.slice(start, end).filter((row) => row !== undefined),
    size,
    start,
    end,
    total,
    page: Math.floor(start / size) + 1,
    pages: Math.ceil(total / size),
    more: end < total,
    endCursor,
    cursor: end < total ? endCursor : undefined,
    path,
    url: (changes) => request.origin + path(changes),
  };
}
