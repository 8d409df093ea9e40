import { breathe } from '../breathe';
import type { Finding } from '../findings/finding';
import type { OriginBlock } from '../http/origins';
import { maskOf } from '../presets/mask';
import type { Redactor } from '../requests/redactor';
import type { WalkRequest } from '../requests/request';
import type { Outcome } from './outcome';
import { type Page, countOf } from './page';
import type { PageStore } from './page-store';
import type { Plan } from './plan';
import type { Verification } from './verify';

/** What only a snapshot knows of its walk. */
export interface Saved {
  /** The file's name. */
  name: string;
  createdAt: string;
  masked: boolean;
  overridden: boolean;
  findings: Finding[];
}

/** A walk as findings, views and exports read it. */
export interface WalkRecord {
  readonly request: WalkRequest;
  readonly plan: Plan;
  /** The pages that were read whole, in order. */
  readonly pages: readonly Page[];
  /** The same, with the page that failed in its place. */
  readonly allPages: readonly Page[];
  readonly itemCount: number;
  readonly outcome: Outcome;
  /** Why the next page may not be fetched until the user has chosen. */
  readonly block: (OriginBlock & { page: Page }) | undefined;
  /** What a second walk at another page size saw, once one has been made. */
  readonly verification?: Verification;
  readonly saved?: Saved;
  readonly store: PageStore;
  readonly redactor: Redactor;
}

const BATCH_BYTES = 1 << 20;
const BATCH_ITEMS = 2000;

/**
 * Items `from` up to `to` of those that `page` adds, as the server wrote them. Every view and export reads items
 * here, so this is the one place where a preset's sensitive fields are masked.
 */
export function itemsOfPage(
  record: WalkRecord,
  page: Page,
  from = 0,
  to = countOf(page.kept),
  masked = true,
): Buffer[] {
  const { kept, body } = page;
  if (from >= to) return [];
  const start = kept[from * 2];
  const bytes = record.store.read({ offset: body.offset + start, length: kept[to * 2 - 1] - start });
  const items: Buffer[] = [];
  for (let at = from * 2; at < to * 2; at += 2)
    items.push(bytes.subarray(kept[at] - start, kept[at + 1] - start));
  const mask = masked ? maskOf(record.request) : undefined;
  return mask ? items.map(mask) : items;
}

export interface Batch {
  page: Page;
  /** The index in the page of the first item. */
  from: number;
  items: Buffer[];
}

/** The items of `pages` in small batches, between which other work gets its turn. */
export async function* batchesOf(
  record: WalkRecord,
  pages: readonly Page[] = record.pages,
  signal?: AbortSignal,
  masked = true,
): AsyncGenerator<Batch, void> {
  for (const page of [...pages]) {
    const { kept } = page;
    for (let from = 0, to = 0; from < countOf(kept); from = to) {
      do to++;
      while (
        to < countOf(kept) &&
        to - from < BATCH_ITEMS &&
        kept[to * 2 + 1] - kept[from * 2] < BATCH_BYTES
      );
      yield { page, from, items: itemsOfPage(record, page, from, to, masked) };
      await breathe(signal);
    }
  }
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
    await breathe(signal);
  }
}
