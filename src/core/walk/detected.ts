import type { WalkRequest } from '../requests/request';
import { findPlaceholders } from '../requests/variables/placeholder';
import { strategyOf } from '../strategies/catalogue';
import { counterNamedBy } from '../strategies/templates';
import { isGuess } from './plan';
import type { WalkRecord } from './record';

/** `request` with what its walk has detected written out. A guess that no page has tested is left to be detected again. */
export function withDetected(request: WalkRequest, { plan, repeatRefusal }: WalkRecord): WalkRequest {
  // Paging that is written out counts as the user's word that the request only reads.
  const candidate = isGuess(plan) || repeatRefusal ? undefined : plan.candidates.at(0);
  // A result that fits one page today may not tomorrow, and "none" would then cut it short unseen.
  const pagination =
    candidate &&
    strategyOf(candidate.pagination).follows !== 'nothing' &&
    !request.pagination?.next &&
    !counterNamedBy(candidate.pagination.param)
      ? { ...candidate.pagination, ...variablesIn(request.pagination) }
      : request.pagination;
  return {
    ...request,
    pagination,
    items: plan.itemsSettled && !plan.moreItems ? plan.items : request.items,
    id: plan.id,
    total: plan.total ?? request.total,
    ...variablesIn({ items: request.items, id: request.id, total: request.total }),
  };
}

/** The settings that the user wrote as variables. They stay so, where the walk knows only their values. */
function variablesIn<Settings extends object>(settings: Settings | undefined): Partial<Settings> {
  const entries = Object.entries(settings ?? {}).filter(
    ([, value]) => findPlaceholders(String(value)).length > 0,
  );
  return Object.fromEntries(entries) as Partial<Settings>;
}
