import { setting } from '../../base/remedy';
import { counted, grouped } from '../../base/wording';
import { startsMidway } from '../../walk/reading/starts-midway';
import { type Rule, responseOf } from '../rule';
import { duplicateCount, pagesWithTotal } from '../totals';

/** Only a walk from the first page to the end can be held against the total. */
export const totalMismatch: Rule = (walk) => {
  const stating = pagesWithTotal(walk);
  const last = stating.at(-1);
  const ended = walk.verdict.complete || walk.verdict.reason === 'truncated';
  if (!last || !ended || startsMidway(walk.pages[0])) return undefined;
  const duplicates = duplicateCount(walk);
  const count = walk.itemCount - duplicates;
  if (stating.some(({ total }) => total === count)) return undefined;
  return {
    code: 'total-mismatch',
    severity: 'warning',
    pages: [last.number],
    message: `\`${walk.plan.total}\` states ${counted(last.total, 'item')}, but the pages hold ${grouped(count)}${duplicates > 0 ? ' different ones' : ''}.`,
    advice:
      count < last.total
        ? 'The API may cap how far it pages, or count items that it then filters out. Narrow the query, or Verify.'
        : 'The total may be an estimate, or count something else.',
    evidence: [responseOf(last)],
    remedies: setting('total'),
  };
};
