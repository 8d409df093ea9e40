import { PagewalkError } from '../base/errors';
import { parametersOf } from '../base/query';
import { shortened } from '../base/wording';
import { JsonNode } from '../json/node';
import { parsePath } from '../json/path';
import { compact } from '../json/print';
import { withPageSize } from '../requests/page-size';
import { prepare } from '../requests/prepare';
import type { WalkRequest } from '../requests/request';
import { idOf } from '../shape/find-id';
import { askedSize } from '../strategies/asked-size';
import { batchesOf, uniqueFilter } from './items';
import type { ListWalk } from './list-walk';
import { countOf } from './page';
import { startsMidway } from './reading/starts-midway';
import type { WalkRecord } from './record';

/** The items that one walk saw and the other did not. */
export interface Unmatched {
  count: number;
  /** Their ids, or how they begin where they have none. */
  examples: string[];
}

export interface Verification {
  /** The page size of the second walk. */
  size: number;
  onlyFirst: Unmatched;
  onlySecond: Unmatched;
  /** Where the examples of `onlyFirst` stand among the first walk's items. */
  positions: number[];
  /** Where the examples of `onlySecond` stand among the second walk's items, and so about where they are missing. */
  missedAt?: number[];
}

const EXAMPLES = 20;

/** Walks again at another page size, which moves every boundary between pages, and compares the two sets of items. */
export async function verify(
  walk: WalkRecord,
  open: (request: WalkRequest) => ListWalk,
  signal: AbortSignal,
  onProgress?: (fraction: number) => void,
): Promise<Verification> {
  if (!walk.verdict.ended)
    throw new PagewalkError(
      'cannot-verify',
      'Only a walk that has reached its last page can be verified. Follow all its pages first.',
    );
  if (startsMidway(walk.pages[0]))
    throw new PagewalkError('cannot-verify', 'Only a walk from the first page can be verified.');
  if (walk.repeatRefusal) throw walk.repeatRefusal;
  const largest = walk.pages.reduce((most, { ranges }) => Math.max(most, countOf(ranges)), 0);
  // Smaller, since the server may cap it.
  const size = largest > 1 ? Math.max(1, Math.floor(largest * 0.7)) : 2;

  const next = walk.pages.at(1)?.request;
  const requests = withPageSize(walk.request, size, next, walk.plan.items);
  // Numbered links that drop the size would skip items, and that would be no fault of the order.
  const isNumbered = next && parametersOf(next.url).some(({ raw }) => /^(p|.*page.*)=[12]$/i.test(raw));

  for (const request of requests) {
    signal.throwIfAborted();
    const sized = askedSize(prepare(request).first);
    const second = open({
      ...request,
      carry: [...(request.carry ?? []), ...(isNumbered && sized?.in === 'query' ? [sized.param] : [])],
    });
    await second.followAll({ signal, maxPages: 1, purpose: 'verify' });
    signal.throwIfAborted();
    const page = second.allPages.at(0);
    if (page?.fault && page.head?.status !== 400 && page.head?.status !== 422) throw failed(second);
    const count = page && !page.fault ? countOf(page.ranges) : 0;
    // A name that was guessed may be a filter, which gives another total.
    const isFilter = requests.length > 1 && sized?.key === 'size' && page?.total !== walk.pages[0].total;
    if (isFilter || count > size || count === largest || (count === 0 && walk.itemCount > 0)) continue;
    second.watch(() => onProgress?.(second.itemCount / walk.itemCount));
    await second.followAll({ signal, maxPages: walk.pages.length * 3 + 100, purpose: 'verify' });
    signal.throwIfAborted();
    if (!second.verdict.ended) throw failed(second);
    const first = await unmatched(walk, second, walk, signal);
    const other = await unmatched(second, walk, walk, signal);
    return {
      size,
      onlyFirst: first.items,
      onlySecond: other.items,
      positions: first.positions,
      missedAt: other.positions,
    };
  }
  throw new PagewalkError(
    'cannot-verify',
    'No way was found to change the page size. Put its parameter into the request, and verify again.',
  );
}

function failed({ verdict }: ListWalk): PagewalkError {
  return new PagewalkError(
    'cannot-verify',
    `The second walk did not reach the end, so nothing was compared. ${verdict.message}`,
  );
}

/** The items of `walk` that `other` lacks. Both are told apart by the id field of the `first` walk. */
async function unmatched(
  walk: WalkRecord,
  other: WalkRecord,
  first: WalkRecord,
  signal: AbortSignal,
): Promise<{ items: Unmatched; positions: number[] }> {
  const path = first.plan.id ? parsePath(first.plan.id) : undefined;
  const idIn = (item: Buffer): string | undefined => path && idOf(JsonNode.of(item), path);
  const isNew = uniqueFilter(first);
  for await (const { items } of batchesOf(other, other.pages, signal)) items.forEach(isNew);

  const found = { items: { count: 0, examples: [] as string[] }, positions: [] as number[] };
  for await (const { page, from, items } of batchesOf(walk, walk.pages, signal)) {
    for (const [index, item] of items.entries()) {
      if (!isNew(item) || ++found.items.count > EXAMPLES) continue;
      found.items.examples.push(shortened(walk.redactor.text(idIn(item) ?? compact(item).toString()), 60));
      found.positions.push(page.itemsBefore + from + index);
    }
  }
  return found;
}
