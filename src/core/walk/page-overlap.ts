import { JsonNode } from '../json/node';
import { parsePath } from '../json/path';
import { idOf } from '../shape/find-id';
import type { Page } from './page';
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
  const keysOf = async ({ body }: Page, ranges: Uint32Array): Promise<string[]> => {
    const bytes = await store.readWhole(body);
    return Array.from({ length: ranges.length / 2 }, (_, index) => {
      const item = new JsonNode(bytes, ranges[index * 2], ranges[index * 2 + 1]);
      return (id && idOf(item, id)) ?? item.raw;
    });
  };
  const keysOfAll = async (pages: readonly Page[]): Promise<string[]> =>
    (await Promise.all(pages.map((neighbour) => keysOf(neighbour, neighbour.kept)))).flat();

  const own = await keysOf(page, page.ranges);
  const front = shared(await keysOfAll(before.slice(-NEIGHBOURS)), own);
  return [front, shared(own, await keysOfAll(after.slice(0, NEIGHBOURS)))];
}

/** The length of the longest run that ends `left` and begins `right`. A lone match elsewhere is a duplicate, not an overlap. */
function shared(left: readonly string[], right: readonly string[]): number {
  for (let start = Math.max(0, left.length - right.length); start < left.length; start++) {
    let length = 0;
    while (start + length < left.length && left[start + length] === right[length]) length++;
    if (start + length === left.length) return length;
  }
  return 0;
}
