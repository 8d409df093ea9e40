import { PagewalkError } from '../base/errors';
import { EACH, parsePath } from '../json/path';
import type { WalkRequest } from '../requests/request';
import type { Pagination } from '../strategies/options';
import type { ListWalk } from '../walk/list-walk';
import { countOf } from '../walk/page';
import { isGuess } from '../walk/plan';

/** So many children that may be a record or a list of one are waited for, until a sibling shows a list. */
const MAX_UNCLEAR = 20;

/** What the children of one level have shown of their items and their paging, for the others to go by. */
export class Siblings {
  /** The id field of their items. */
  id?: string;
  pageSize?: number;
  /** Where their items are. `keys` are those of the response, and absent where each child is one record. */
  private choice?: { items?: string; keys?: string[] };
  private readonly unclear: (string | undefined)[] = [];
  private pagination?: Pagination;
  private largestPage = 0;
  /** The item counts for which probes found no way to ask for a second page. */
  private readonly unsettled = new Set<number>();

  get hasChosenItems(): boolean {
    return this.choice !== undefined;
  }

  /** Lets a child's first page have its say on where the items are. */
  recordFirstPage(walk: ListWalk): void {
    const { plan, itemCount, failedPage } = walk;
    if (this.choice || (itemCount === 0 && failedPage?.fault?.code !== 'path-not-found')) return;
    if (itemCount > 0 && !isOneRecord(walk))
      this.choice = { items: plan.moreItems ? undefined : plan.items, keys: plan.envelope };
    else if (itemCount > 0 && !mayHoldList(walk) && this.unclear.length === 0) this.choice = {};
    else if (this.unclear.push(plan.items) >= MAX_UNCLEAR) this.stopChoosing();
  }

  /** No further child can be waited for, so those that were unclear are records. */
  stopChoosing(): void {
    if (this.unclear.length > 0) this.choice ??= { items: this.unclear.find(Boolean) };
  }

  /** Reads a child's first page again by what its siblings showed, where it leaves that open itself. */
  async applyTo(walk: ListWalk): Promise<void> {
    if (walk.pages.length === 0 && walk.failedPage?.fault?.code !== 'path-not-found') return;
    const { pagination } = this;
    const count = walk.pages.length > 0 ? countOf(walk.pages[0].ranges) : undefined;
    const isUnsure =
      (walk.mayProbe || isGuess(walk.plan) || count === this.largestPage) && !this.isSettled(walk);
    const changes = { ...this.itemsFor(walk), ...(isUnsure && pagination && { pagination }) };
    if (Object.keys(changes).length === 0) return;
    // What does not fit this child leaves it with its own reading.
    await walk.reread({ ...walk.request, ...changes }).catch((error: unknown) => {
      if (!(error instanceof PagewalkError)) throw error;
    });
  }

  recordWalk({ pages, plan, itemCount }: ListWalk): void {
    if (itemCount === 0) return;
    const count = countOf(pages[0].ranges);
    this.largestPage = Math.max(this.largestPage, plan.size ? 0 : count);
    this.id ??= plan.id;
    // That one child has just one full page says nothing of another.
    if (plan.probed && pages.length === 1 && !pages[0].provedLast) this.unsettled.add(count);
    if (pages.length === 1) return;
    this.pageSize ??= plan.size;
    const { pagination } = plan.candidates[0];
    const wasHardToFind = plan.probed === true || (plan.attempts?.length ?? 0) > 0;
    if (wasHardToFind && !pagination.next) this.pagination ??= pagination;
  }

  /** Whether probing this child would only repeat what a sibling has shown. */
  needsNoProbe(walk: ListWalk): boolean {
    return walk.mayProbe && (this.isSettled(walk) || this.unsettled.has(walk.itemCount));
  }

  /** Whether a sibling's first page was larger, so that `count` is not the page size. */
  exceeds(count: number | undefined): boolean {
    return count !== undefined && count < this.largestPage;
  }

  private isSettled(walk: ListWalk): boolean {
    return this.exceeds(doubtedCount(walk));
  }

  private itemsFor(walk: ListWalk): Partial<WalkRequest> {
    const { request, plan, failedPage, verdict } = walk;
    const { items, keys } = this.choice ?? {};
    if (!items || !request.child || (items === plan.items && !failedPage)) return {};
    // Taking a paged list for one record would lose its other pages.
    if (!keys) return verdict.confirmed && !request.items && walk.itemCount > 0 ? { items } : {};
    const hasOwnList = walk.itemCount > 0 && !isOneRecord(walk);
    return { items, child: { ...request.child, siblingKeys: hasOwnList ? undefined : keys } };
  }
}

function isOneRecord({ pages: [page], plan, store }: ListWalk): boolean {
  const [start, end] = page.ranges;
  if (countOf(page.ranges) !== 1 || page.format === 'lines' || parsePath(plan.items ?? '$').includes(EACH))
    return false;
  const after = store.read({
    ...page.body,
    offset: page.body.offset + end,
    length: Math.min(200, page.body.length - end),
  });
  return start === 0 || !after.toString().trimStart().startsWith(']');
}

/** XML has no brackets to show a list of one. */
function mayHoldList({ pages: [page], store }: ListWalk): boolean {
  return page.original?.format === 'xml' || /:\s*\[/.test(store.read(page.body).toString());
}

/** The item count of a walk whose only doubt is that count. */
export function doubtedCount({ pages, itemCount }: ListWalk): number | undefined {
  return pages.length === 1 &&
    /^(usual-size|number-in-request|total-is-page)$/.test(pages[0].doubt?.ground ?? '')
    ? itemCount
    : undefined;
}
