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

export async function* selectedItems(
  walk: WalkRecord,
  { pages, positions, unique }: Selection,
  signal?: AbortSignal,
): AsyncGenerator<Buffer[], void> {
  const filter = unique ? uniqueFilter(walk) : undefined;
  const batches: AsyncIterable<Pick<Batch, 'items'>> = positions
    ? batchesAt(walk, positions, signal)
    : batchesOf(walk, pages, signal);
  for await (const { items } of batches) yield filter ? items.filter(filter) : items;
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
