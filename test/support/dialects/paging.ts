import { isDeepStrictEqual } from 'node:util';
import type { Received } from '../server';
import { fromJson } from './big-json';
import { opaque } from './made-up';

/** A place in a request. The name is dotted for the body, and for the path it is what precedes the value. */
export interface Slot {
  in: 'query' | 'body' | 'header' | 'path';
  name: string;
}

export const query = (name: string): Slot => ({ in: 'query', name });
export const body = (name: string): Slot => ({ in: 'body', name });
export const header = (name: string): Slot => ({ in: 'header', name });
export const pathAfter = (name: string): Slot => ({ in: 'path', name });

/** What the request holds there. A repeated parameter comes as an array, which no server here takes. */
export function read(request: Received, { in: place, name }: Slot): unknown {
  switch (place) {
    case 'query': {
      const values = request.query.getAll(name);
      return values.length > 1 ? values : values[0] || undefined;
    }
    case 'header':
      return request.headers[name];
    case 'path':
      return request.path.startsWith(name) ? request.path.slice(name.length) : undefined;
    case 'body': {
      const step = (value: unknown, key: string): unknown => (value as Record<string, unknown>)?.[key];
      return name.split('.').reduce(step, fromJson(request.body)) ?? undefined;
    }
  }
}

/** NaN for anything but a whole number, which a JSON body may not quote. */
function wholeNumber(value: unknown, slot: Slot): number {
  const typed = typeof value === (slot.in === 'body' ? 'number' : 'string');
  return typed && /^\d+$/.test(String(value)) ? Number(value) : NaN;
}

export interface Paging {
  slot: Slot;
  /** The index of the first row that `value` asks for; negative or NaN for a bad value. */
  start(value: unknown, size: number, total: number): number;
  /** The cursor that leads past the first `count` rows. */
  cursorAfter?(count: number): unknown;
}

export function byCursor(slot: Slot, cursorAfter: (count: number) => unknown = opaque): Paging {
  return {
    slot,
    cursorAfter,
    start(value, _size, total) {
      for (let count = 1; count <= total; count++) {
        const cursor = cursorAfter(count);
        if (isDeepStrictEqual(value, slot.in === 'body' ? cursor : String(cursor))) return count;
      }
      return NaN;
    },
  };
}

export function byOffset(slot: Slot, first = 0): Paging {
  return { slot, start: (value) => wholeNumber(value, slot) - first };
}

export function byPage(slot: Slot, first = 1): Paging {
  return { slot, start: (value, size) => (wholeNumber(value, slot) - first) * size };
}

/** The page size that was asked for, silently lowered to `max`. */
export function sized(slot: Slot, fallback: number, max = 100): (request: Received) => number {
  return (request) => Math.min(wholeNumber(read(request, slot), slot) || fallback, max);
}
