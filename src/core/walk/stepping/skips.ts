import { folded } from '../../base/names';
import type { PageRequest } from '../../base/page-request';
import { splitAtQuery } from '../../base/query';
import { OFFSET, PAGE_NUMBER } from '../../strategies/detect/numbers';
import type { Pagination } from '../../strategies/options';
import { sentValues } from '../../strategies/sent-values';
import type { Fault, Page } from '../page';

export const MAY_HAVE_SKIPPED: Readonly<Fault> = {
  code: 'retry-may-have-skipped',
  message:
    'had to be asked for twice with a cursor that may stay the same while the server advances, so the retry may have skipped a page. Its items are not added.',
  advice: 'Start the walk again from the first page.',
};

/**
 * For a page whose first response was lost. Where the same request gives one page after another, the server has
 * moved on, and the lost page cannot be asked for again. `keyOf` gives a request's key as it would be sent now.
 */
export function skipRisk(
  page: Page,
  from: Page,
  { strategy, lastItem }: Pagination,
  keyOf: (request: PageRequest) => string,
): 'none' | 'unknown' | 'likely' {
  const { request, step } = page;
  const key = keyOf(request);
  if (key === keyOf(from.request) || (step.kind === 'next' && key === keyOf(step.request))) return 'likely';
  if (strategy === 'page' || strategy === 'offset' || lastItem || isNumbered(request, from.request))
    return 'none';
  const names = [splitAtQuery(request.url).before, ...sentValues(request).map(({ param }) => param)];
  if ([...names, ...request.headers.map(({ name }) => name)].some((name) => /scroll(?!s)/i.test(name)))
    return 'likely';

  const hasChanged = step.kind === 'next' || keyOf(from.run.firstRequest) !== keyOf(from.request);
  if (hasChanged || page.run.items === from.total) return 'none';
  // The first cursor led straight to the end. If that page is empty, asking again would show nothing either way.
  return page.ranges.length > 0 ? 'unknown' : 'likely';
}

function isNumbered(request: PageRequest, before: PageRequest): boolean {
  const earlier = sentValues(before);
  return sentValues(request).some(
    ({ key, param, value }) =>
      (PAGE_NUMBER.test(folded(key)) || OFFSET.test(folded(key))) &&
      /^\d+$/.test(value) &&
      !earlier.some((other) => other.param === param && other.value === value),
  );
}
