import { PagewalkError } from '../../base/errors';
import { yieldToEventLoop } from '../../base/event-loop';
import { requestKey } from '../../base/page-request';
import { prepare } from '../../requests/prepare';
import type { WalkRequest } from '../../requests/request';
import type { Step } from '../../strategies/strategy';
import type { Loader } from '../fetching/loader';
import { faultMessage } from '../outcome';
import type { Page } from '../page';
import type { PageList } from '../page-list';
import { type Plan, emptyPlan } from '../plan';
import type { Stepper } from '../stepping/stepper';

/** The plan that `request` gives on the page that began the walk. Throws, changing nothing, if it does not fit. */
export async function planFor(request: WalkRequest, loader: Loader, { pages }: PageList): Promise<Plan> {
  prepare(request);
  const plan = { ...emptyPlan(), neededParameters: loader.plan.neededParameters };
  if (pages.length === 0) return plan;
  const start = pages.reduce((earliest, page) => (page.id < earliest.id ? page : earliest));
  const { reading } = await loader.reread(start, {}, loader.reader(request, plan));
  if (reading.fault) throw new PagewalkError(reading.fault.code, faultMessage(start, reading.fault, 0));

  const inUse = JSON.stringify(loader.plan.candidates[0]?.pagination);
  const proven =
    loader.plan.proven && plan.candidates.find(({ pagination }) => JSON.stringify(pagination) === inUse);
  return proven ? { ...plan, candidates: [proven], proven: true } : plan;
}

/** Reads every page again. Where a page no longer leads to the one after it, a gap opens, and nothing is lost. */
export async function rereadAll(loader: Loader, list: PageList, stepper: Stepper): Promise<void> {
  list.failed = undefined;
  list.forgetContent();
  list.renumber();
  const keyOf = (step: Step): string => (step.kind === 'next' ? requestKey(step.request) : step.kind);
  for (const [index, page] of list.pages.entries()) {
    const { reading, ids } = await loader.reread(page, { previous: stepper.before(page) });
    const following: Page | undefined = list.pages.at(index + 1);
    const rerouted = page.step !== UNREAD && keyOf(page.step) !== keyOf(reading.step);
    const { fault, ...meaning } = reading;
    Object.assign(
      page,
      meaning,
      fault && { step: { kind: 'stuck', reason: fault.code, message: faultMessage(page, fault, 0) } },
    );
    if (following && rerouted) following.gapBefore = !stepper.leadsTo(page, following);
    page.kept = page.ranges.subarray(page.trim[0] * 2, Math.max(0, page.ranges.length - page.trim[1] * 2));
    await list.index(page, ids);
    await yieldToEventLoop();
  }
  list.renumber();
}

/** The step of a restored page that has not been read yet. */
export const UNREAD: Step = { kind: 'stuck', reason: 'unread', message: 'The page has not been read yet.' };
