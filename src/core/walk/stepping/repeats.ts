import { requestKey } from '../../base/page-request';
import type { StrategyName } from '../../strategies/options';
import { type Fault, type Page, countOf } from '../page';
import type { PageList } from '../page-list';

/** A repeated request is a loop only if its content repeats too, since a scroll cursor stays constant and advances. */
export function repeatFault(
  page: Page,
  from: Page,
  list: PageList,
  strategy: StrategyName,
): Fault | undefined {
  const earlier = page.fingerprint ? list.withFingerprint(page.fingerprint) : emptyTwin(page, from, list);
  if (!earlier) return undefined;
  const sameRequest =
    requestKey(earlier.request) === requestKey(page.request) ||
    requestKey(from.request) === requestKey(page.request);
  const linkTurnsBack = earlier !== from && (strategy === 'link_header' || strategy === 'next_url');
  const hasAdvanced = earlier === from && from.number > 1 && (strategy === 'page' || strategy === 'offset');
  const cause = hasAdvanced
    ? 'the server either repeats its last page past the end, or refuses to page any further'
    : 'the server ignores the paging parameter';
  return sameRequest || linkTurnsBack
    ? {
        code: 'loop',
        message: `repeats page ${earlier.number}: the way on from page ${from.number} leads back, so the walk would loop for ever.`,
        repeats: earlier.id,
      }
    : {
        code: 'page-repeated',
        message: `was asked for differently, yet holds the same items as page ${earlier.number}: ${cause}.`,
        repeats: earlier.id,
      };
}

/** Empty pages all look alike, so they loop only when the same request leads to the same next one. */
function emptyTwin(page: Page, from: Page, { pages }: PageList): Page | undefined {
  const { step } = page;
  if (step.kind !== 'next') return undefined;
  for (let index = from.number - 1; index >= 0 && countOf(pages[index].ranges) === 0; index--) {
    const other = pages[index];
    const sameWayOn =
      other.step.kind === 'next' && requestKey(other.step.request) === requestKey(step.request);
    if (sameWayOn && requestKey(other.request) === requestKey(page.request)) return other;
  }
  return undefined;
}
