import { type Batch, batchesAt, batchesOf, uniqueFilter } from '../walk/items';
import type { Page } from '../walk/page';
import type { WalkRecord } from '../walk/record';

/** Which items to export. With neither `pages` nor `positions`, all of them. */
export interface Selection {
  pages?: readonly Page[];
  /** Positions among all the items, in the order in which to write them. */
  positions?: Uint32Array;
  /** Leaves out an item whose id came before it; where there is no id field, one that is written the same. */
  unique?: boolean;
}

const MIN_BATCH_BYTES = 32 * 1024;

export async function* selectedBatches(
  walk: WalkRecord,
  { pages, positions, unique }: Selection,
  signal?: AbortSignal,
): AsyncGenerator<Pick<Batch, 'page' | 'items'>, void> {
  const filter = unique ? uniqueFilter(walk) : undefined;
  for await (const { page, items } of positions
    ? batchesAt(walk, positions, signal)
    : batchesOf(walk, pages, signal)) {
    yield { page, items: filter ? items.filter(filter) : items };
  }
}

/** Small batches are joined, since a sorted table gives its items one by one. */
export async function* selectedItems(
  walk: WalkRecord,
  selection: Selection,
  signal?: AbortSignal,
): AsyncGenerator<Buffer[], void> {
  let joined: Buffer[] = [];
  let bytes = 0;
  for await (const { items } of selectedBatches(walk, selection, signal)) {
    joined.push(...items);
    for (const item of items) bytes += item.length;
    if (bytes < MIN_BATCH_BYTES) continue;
    yield joined;
    [joined, bytes] = [[], 0];
  }
  if (joined.length > 0) yield joined;
}
