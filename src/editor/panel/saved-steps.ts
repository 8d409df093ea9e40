import type { Page, Relation, WalkRecord } from '../../core';

/** Where a step leads in a snapshot, which has only the pages that it was saved with. */
export function savedStep({ allPages }: WalkRecord, relation: Relation, from: Page): Page | undefined {
  const at = allPages.indexOf(from);
  return allPages[{ first: 0, prev: at - 1, next: at + 1, last: allPages.length - 1 }[relation]];
}
