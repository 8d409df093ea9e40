import { JsonNode } from '../json/node';
import { type Path, parsePath } from '../json/path';
import { idOf } from '../shape/find-id';
import { withKeyField } from '../shape/maps';
import { type Page, countOf } from './page';
import type { PageStore } from './page-store';

/** A page can overlap more than one neighbour only if that one is short, so a few are enough. */
const NEIGHBOURS = 3;

/**
 * How many items at either end of `page` its neighbours hold already. Pages that were reached from different
 * sides need not share their boundaries: the last ten items are not the last page of ten.
 */
export async function overlapWith(
  page: Page,
  before: readonly Page[],
  after: readonly Page[],
  store: PageStore,
  idPath: string | undefined,
): Promise<[front: number, back: number]> {
  const id = idPath ? parsePath(idPath) : undefined;
  const keysOf = async (holder: Page, ranges: Uint32Array): Promise<string[]> =>
    (await itemNodes(holder, store, ranges)).map((item) => keyOf(item, id));
  const keysOfAll = async (pages: readonly Page[]): Promise<string[]> =>
    (await Promise.all(pages.map((neighbour) => keysOf(neighbour, neighbour.kept)))).flat();

  const own = await keysOf(page, page.ranges);
  const front = sharedRun(await keysOfAll(before.slice(-NEIGHBOURS)), own);
  return [front, sharedRun(own, await keysOfAll(after.slice(0, NEIGHBOURS)))];
}

/** A page's items as they came, also when it is not in the list. */
export async function itemNodes(
  { body, keyed, ranges: all }: Page,
  store: PageStore,
  ranges = all,
): Promise<JsonNode[]> {
  const bytes = await store.readWhole(body);
  return Array.from({ length: countOf(ranges) }, (_, index) => {
    const item = bytes.subarray(ranges[index * 2], ranges[index * 2 + 1]);
    return JsonNode.of(keyed ? withKeyField(item) : item);
  });
}

/** What tells an item from the others: its id, or else all of it. */
export function keyOf(item: JsonNode, id: Path | undefined): string {
  return (id && idOf(item, id)) ?? item.raw;
}

/** The length of the longest run that ends `left` and begins `right`. A lone match elsewhere is a duplicate, not an overlap. */
export function sharedRun(left: readonly string[], right: readonly string[]): number {
  for (let start = Math.max(0, left.length - right.length); start < left.length; start++) {
    let length = 0;
    while (start + length < left.length && left[start + length] === right[length]) length++;
    if (start + length === left.length) return length;
  }
  return 0;
}
