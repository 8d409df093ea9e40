import { type Page, countOf } from '../walk/page';
import type { WalkRecord } from '../walk/record';

/** The pages that state a total. There are none if each merely counts its own items. */
export function pagesWithTotal({ pages }: WalkRecord): (Page & { total: number })[] {
  // Some servers count alongside the rows, and so state 0 on a page that has none.
  const stating = pages.filter(
    (page): page is Page & { total: number } =>
      page.total !== undefined && (page.ranges.length > 0 || pages.length === 1),
  );
  return stating.length > 1 && stating.every(({ total, ranges }) => total === countOf(ranges)) ? [] : stating;
}

/** The number of items whose id had come on an earlier page. */
export function duplicateCount({ pages }: WalkRecord): number {
  let count = 0;
  for (const { id, duplicates } of pages)
    for (const { firstPage } of duplicates) if (firstPage !== id) count++;
  return count;
}
