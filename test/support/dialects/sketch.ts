import { type Reply, numbered } from '../server';
import type { Dialect } from './dialect';

export const SIZE = 5;
export const TOTAL = 23;

/** The part of the rows that one request asked for. */
export interface Cut {
  rows: object[];
  start: number;
  end: number;
  /** Counted from 0. */
  index: number;
  more: boolean;
  /** Null on the last page. */
  cursor: string | null;
}

export interface Sketch {
  name: string;
  request: string | Dialect['request'];
  /** The one parameter that is heeded, in the query or among a call's `params`, and what its value means. */
  by: [param: string, kind: 'offset' | 'page' | 'page from 0' | 'cursor'];
  rows?: object[];
  body(cut: Cut): unknown;
  headers?(cut: Cut): Reply['headers'];
}

/** A healthy API in a few lines. Like most hand-written ones, it ignores the parameters that it does not know. */
export function sketch({
  name,
  request,
  by: [param, kind],
  rows = numbered(TOTAL),
  ...reply
}: Sketch): Dialect {
  const startOf = (value: string): number =>
    ({
      offset: Number(value),
      page: (Number(value) - 1) * SIZE,
      'page from 0': Number(value) * SIZE,
      cursor: Number(/^at\+(\d+)=$/.exec(value)?.[1]),
    })[kind];
  return {
    name,
    request: typeof request === 'string' ? { path: request } : request,
    items: rows.map((row) => JSON.stringify(row)),
    handler: () => (received) => {
      const value = received.body ? JSON.parse(received.body).params?.[param] : received.query.get(param);
      const start = value ? startOf(String(value)) : 0;
      if (!(start >= 0)) return { status: 400, body: { message: `Invalid ${param}` } };
      const end = start + SIZE;
      const more = end < rows.length;
      const cursor = more ? `at+${end}=` : null;
      const cut = { rows: rows.slice(start, end), start, end, index: start / SIZE, more, cursor };
      return { body: reply.body(cut), headers: reply.headers?.(cut) };
    },
  };
}
