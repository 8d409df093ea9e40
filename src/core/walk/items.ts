import { createHash } from 'node:crypto';
import { yieldToEventLoop } from '../base/event-loop';
import { JsonNode } from '../json/node';
import { type Path, parsePath } from '../json/path';
import { compact } from '../json/print';
import { type Mask, maskOf } from '../presets/mask';
import { idOf } from '../shape/find-id';
import { withKeyField } from '../shape/maps';
import { IdIndex, hashInto } from './id-index';
import { type Page, countOf } from './page';
import type { WalkRecord } from './record';

const BATCH_BYTES = 1 << 20;
const BATCH_ITEMS = 2000;

/** Neighbouring items of a page, as they are stored. */
export interface ItemSlice {
  page: Page;
  /** The index in the page of the first item. */
  from: number;
  /** From the start of the first item to the end of the last. */
  bytes: Buffer;
  /** The start and the end of each item in the page's body. */
  ranges: Uint32Array;
}

export interface Batch extends Pick<ItemSlice, 'page' | 'from'> {
  items: Buffer[];
}

function sliceOf({ store }: WalkRecord, page: Page, from: number, to: number): ItemSlice {
  const ranges = page.kept.subarray(from * 2, to * 2);
  const body = page.itemBody ?? page.body;
  return {
    page,
    from,
    ranges,
    bytes: store.read({
      ...body,
      offset: body.offset + ranges[0],
      length: ranges[ranges.length - 1] - ranges[0],
    }),
  };
}

/** Where the slice that begins at `from` ends. With several lists, a later item may stand earlier in the body. */
function sliceEnd(kept: Uint32Array, from: number, limit: number): number {
  let to = from + 1;
  while (
    to < limit &&
    to - from < BATCH_ITEMS &&
    kept[to * 2] > kept[to * 2 - 2] &&
    kept[to * 2 + 1] - kept[from * 2] < BATCH_BYTES
  )
    to++;
  return to;
}

/** Every view and export takes its items from here, so a preset's sensitive fields are masked in this one place. */
export function itemIn({ page, bytes, ranges }: ItemSlice, index: number, mask: Mask | undefined): Buffer {
  const stored = bytes.subarray(ranges[index * 2] - ranges[0], ranges[index * 2 + 1] - ranges[0]);
  const item = page.keyed ? withKeyField(stored) : stored;
  return mask ? mask(item) : item;
}

function itemsIn(record: WalkRecord, slice: ItemSlice, masked: boolean): Buffer[] {
  const mask = masked ? maskOf(record.request, slice.page) : undefined;
  const items: Buffer[] = [];
  for (let index = 0; index < countOf(slice.ranges); index++) items.push(itemIn(slice, index, mask));
  return items;
}

/** Items `from` up to `to` of those that `page` adds, as the server wrote them. */
export function itemsOfPage(
  record: WalkRecord,
  page: Page,
  from: number,
  to: number,
  masked = true,
): Buffer[] {
  let items: Buffer[] = [];
  for (let start = from, end: number; start < to; start = end) {
    end = sliceEnd(page.kept, start, to);
    items = items.concat(itemsIn(record, sliceOf(record, page, start, end), masked));
  }
  return items;
}

/** The items of `pages` in short slices, between which other work gets its turn. */
export async function* slicesOf(
  record: WalkRecord,
  pages: readonly Page[],
  signal?: AbortSignal,
): AsyncGenerator<ItemSlice, void> {
  for (const page of pages) {
    const { kept } = page;
    for (let from = 0, to: number; from < countOf(kept); from = to) {
      to = sliceEnd(kept, from, countOf(kept));
      yield sliceOf(record, page, from, to);
      await yieldToEventLoop(signal);
    }
  }
}

export async function* batchesOf(
  record: WalkRecord,
  pages: readonly Page[] = record.pages,
  signal?: AbortSignal,
  masked = true,
): AsyncGenerator<Batch, void> {
  for await (const slice of slicesOf(record, pages, signal))
    yield { page: slice.page, from: slice.from, items: itemsIn(record, slice, masked) };
}

/** The page that holds the item at `position` among all the items. */
export function pageAt({ pages, itemCount }: WalkRecord, position: number): Page | undefined {
  if (!(position >= 0 && position < itemCount)) return undefined;
  let low = 0;
  for (let high = pages.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (pages[middle].itemsBefore <= position) low = middle;
    else high = middle - 1;
  }
  return pages[low];
}

export function itemAt(record: WalkRecord, position: number, masked = true): Buffer | undefined {
  const page = pageAt(record, position);
  return (
    page && itemsOfPage(record, page, position - page.itemsBefore, position - page.itemsBefore + 1, masked)[0]
  );
}

/** The items at `positions`, in that order. Neighbours are read together. */
export async function* batchesAt(
  record: WalkRecord,
  positions: Uint32Array,
  signal?: AbortSignal,
): AsyncGenerator<Batch, void> {
  for (let at = 0, count = 1; at < positions.length; at += count, count = 1) {
    const page = pageAt(record, positions[at]);
    if (!page) continue;
    const from = positions[at] - page.itemsBefore;
    while (
      count < 200 &&
      from + count < countOf(page.kept) &&
      positions[at + count] === positions[at] + count
    )
      count++;
    yield { page, from, items: itemsOfPage(record, page, from, from + count) };
    await yieldToEventLoop(signal);
  }
}

/** A test that passes each item the first time that it is seen. */
export function uniqueFilter(walk: WalkRecord): (item: Buffer) => boolean {
  const seen = new IdIndex();
  const hash = new Uint32Array(2);
  let idPath: Path | undefined;
  return (item) => {
    // On the command line the id field is detected only after this filter is made.
    idPath ??= walk.plan.id ? parsePath(walk.plan.id) : undefined;
    hashInto(
      (idPath && idOf(JsonNode.of(item), idPath)) ?? createHash('sha1').update(compact(item)).digest('hex'),
      hash,
      0,
    );
    return seen.add(hash[0], hash[1]) === undefined;
  };
}
