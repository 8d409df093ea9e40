import { createHash } from 'node:crypto';
import { JsonNode } from '../json/node';
import { type Path, parsePath } from '../json/path';
import { compact } from '../json/print';
import { idOf } from '../shape/find-id';
import { IdIndex, hashInto } from '../walk/id-index';
import type { Page } from '../walk/page';
import { type Batch, type WalkRecord, batchesAt, batchesOf } from '../walk/record';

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
    return seen.add(hash[0], hash[1], 0, 0) === undefined;
  };
}
