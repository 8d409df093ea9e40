import { itemsOfPage } from '../walk/items';
import { type Page, countOf } from '../walk/page';
import type { WalkRecord } from '../walk/record';
import type { Verdict } from '../walk/verdict';

export const PARENT_FIELD = '_parent';

const NONE = new Uint32Array();

/** `page` in the list of pages, with no items in the result. */
export function emptied(page: Page): Page {
  return { ...page, kept: NONE, duplicates: [] };
}

/** `page` with `items` as what it adds to the result. Its own body stays as it came. */
export async function holding(
  { store, redactor }: WalkRecord,
  page: Page,
  items: readonly Buffer[],
): Promise<Page> {
  const kept = new Uint32Array(items.length * 2);
  items.reduce(
    (start, { length }, index) => (kept.set([start, start + length], index * 2), start + length + 1),
    0,
  );
  const bytes = joined(items);
  const itemBody = await store.append(bytes, () => !page.sensitive && !redactor.appearsIn(bytes));
  return { ...page, itemBody, kept, keyed: undefined };
}

/** A child's items as a JSON list. One that gave no page has `null`, since an empty list would say that there are none. */
export function listOf(
  record: WalkRecord,
  child: { result: Page[]; outcome?: { pages: number; verdict: Verdict } } | undefined,
): Buffer {
  if (!child?.outcome || (child.outcome.pages === 0 && !child.outcome.verdict.complete))
    return Buffer.from('null');
  const items = child.result.flatMap((page) => itemsOfPage(record, page, 0, countOf(page.kept), false));
  return Buffer.concat([Buffer.from('['), joined(items), Buffer.from(']')]);
}

function joined(items: readonly Buffer[]): Buffer {
  const comma = Buffer.from(',');
  return Buffer.concat(items.flatMap((item, index) => (index > 0 ? [comma, item] : item)));
}
