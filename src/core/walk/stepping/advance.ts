import { MayWrite } from '../connection/gate';
import type { Page } from '../page';
import { PageList } from '../page-list';
import type { PageLoader, RunContext } from '../page-loader';
import { type WalkState, readAll } from '../state';
import { fetchNextPage, settleDoubt } from './next-page';
import { loadAtSize } from './page-size';

/** Fetches the page after `from`, or the first one, and has the list place it. Gives the new state and the page to show. */
export async function advance(
  state: WalkState,
  from: Page | undefined,
  loader: PageLoader,
  run: RunContext,
): Promise<{ state: WalkState; page: Page }> {
  const { failed } = state.list;
  state.list.clearFailure();
  try {
    return await fetchAndPlace(state, from, loader, run);
  } catch (error) {
    // Nothing came in the place of the failed response, so it stays on show.
    if (failed && error instanceof MayWrite) state.list.fail(failed.page, failed.after);
    throw error;
  }
}

async function fetchAndPlace(
  state: WalkState,
  from: Page | undefined,
  loader: PageLoader,
  run: RunContext,
): Promise<{ state: WalkState; page: Page }> {
  const { list, plan: before } = state;
  if (!from) {
    const { pageSize } = loader.request;
    const read = await (pageSize
      ? loadAtSize(pageSize, before, loader, run)
      : loader.load(loader.first, before, run));
    return {
      state: { ...state, plan: read.plan },
      page: read.page.fault ? list.fail(read.page) : await list.append(read),
    };
  }
  const { step } = from;
  const start = { from, plan: before, list, loader, run };
  const { plan, read, provedLast, first } = await (step.kind === 'next'
    ? fetchNextPage({ ...start, step })
    : settleDoubt(start));
  if (first) {
    const fresh = new PageList();
    return { state: { plan, list: fresh }, page: await fresh.append(first) };
  }
  if (read?.page.fault) return { state: { ...state, plan }, page: list.fail(read.page, from) };

  const hasOtherItems = before.itemsSettled && (plan.items !== before.items || plan.id !== before.id);
  const next = hasOtherItems
    ? { ...state, ...(await readAll(list.pages, plan, loader)) }
    : { ...state, plan };
  const previous = next.list.pages[from.number - 1];
  if (!read || plan.candidates !== before.candidates)
    next.list.reviseStep(
      previous,
      (await loader.reread({ ...previous, provedLast }, plan, next.list.before(previous))).page,
    );
  return {
    state: next,
    page: read ? await next.list.add(read, 'next', previous, loader.neighbours(plan)) : previous,
  };
}
