import { counted, grouped } from '../base/wording';
import type { WalkRecord } from '../walk/record';
import { duplicateCount, pagesWithTotal } from './totals';

/** One or two sentences on whether the result is whole. */
export function verdictOf(walk: WalkRecord): string {
  const { outcome, itemCount, verification } = walk;
  const items = counted(itemCount, 'item');
  if (!outcome.complete)
    return `${outcome.reason === 'more' ? 'Not complete yet' : 'Incomplete'}: ${items}. ${outcome.message}`;
  const total = pagesWithTotal(walk).at(-1)?.total;
  const duplicates = duplicateCount(walk);
  const repeats = duplicates > 0 ? `, ${grouped(duplicates)} of them repeated` : '';
  const against =
    total === undefined
      ? ''
      : total === itemCount - duplicates
        ? ', matching the stated total'
        : `, against a stated total of ${grouped(total)}`;
  const agrees = verification?.onlyFirst.count === 0 && verification.onlySecond.count === 0;
  return `Complete: ${items}${repeats}${against}.${outcome.reason === 'total-reached' ? '' : ` ${outcome.message}`}${agrees ? ` A second walk at ${verification.size} a page saw the same items.` : ''}`;
}
