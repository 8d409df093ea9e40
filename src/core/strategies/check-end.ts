import { headerValue } from '../http/headers';
import { parametersOf } from '../http/query';
import { folded } from '../json/fields';
import { parsePath, valueAt } from '../json/path';
import { followable } from '../links/followable';
import { existingPaths } from '../shape/existing-paths';
import { readCount, readSignal } from '../shape/signals';
import { counted } from '../wording';
import { askedSize } from './asked-size';
import { describe, strategyFor } from './catalogue';
import { candidatesFor } from './detect/candidates';
import { cluesOf } from './detect/clues';
import { findFlag } from './detect/flags';
import { PAGE_NUMBER, findPageCount } from './detect/numbers';
import { disagreement, saysMore } from './endings';
import type { Pagination } from './options';
import { type PageFacts, type Step, stuck } from './strategy';

/**
 * Holds an end against the rest of the response, so that a missing link is not taken for the end while another
 * signal says that there is more. `given` is what the user set, and `used` what that came to.
 */
export function checkEnd(
  step: Step,
  page: PageFacts,
  used: Pagination,
  given: Pagination | undefined,
  isFirst: boolean,
): Step {
  if (given?.strategy === 'none') return step;
  const wasSet = Object.entries(given ?? {}).some(([, value]) => value !== undefined && value !== 'auto');
  return (
    (isFirst && wasSet ? wrongOptions(page, used) : undefined) ?? contradiction(step, page, used) ?? step
  );
}

function wrongOptions(page: PageFacts, used: Pagination): Step | undefined {
  const { path } = used;
  const isMissing = path !== undefined && page.root !== undefined && !valueAt(page.root, parsePath(path));
  const missing = isMissing
    ? `\`${path}\` matches nothing in the response. ${existingPaths(page.root, 'values')} `
    : '';
  const [{ pagination, blind }] = candidatesFor(page, undefined);
  const detected = strategyFor(pagination)(page);
  const isOtherWay = describe(pagination) !== describe(used) && !(used.hasMore ?? used.isLast);
  if (
    detected.kind === 'next' &&
    !detected.probe &&
    !blind &&
    (isMissing || (isOtherWay && !/^(offset|page)$/.test(pagination.strategy)))
  ) {
    return stuck(
      isMissing ? 'path-not-found' : 'signals-disagree',
      `${missing}The paging that was set ends here, but the response offers a way on (${describe(pagination)}).`,
    );
  }
  // A last page often leaves its cursor out, so a path that is named like one may be right all the same.
  const plausible =
    /next|cursor|token|continu|after|marker|offset|key|link/.test(folded(path ?? '')) && !blind;
  return isMissing && !plausible && saysMore(page, used) !== false
    ? stuck('path-not-found', missing.trim())
    : undefined;
}

function contradiction(step: Step, page: PageFacts, used: Pagination): Step | undefined {
  if (step.kind !== 'end' || !/^(no-next-link|no-cursor|single-page)$/.test(step.reason)) return undefined;
  const clues = cluesOf(page);
  const flag = { ...used, ...findFlag(page, clues, false) };
  const more = saysMore(page, flag);
  if (more) return disagreement(flag, 'the response has no next link or cursor');
  if (more === false) return undefined;

  const numberIn = (url: string): number =>
    Number(parametersOf(url).find(({ name }) => PAGE_NUMBER.test(folded(name)))?.value);
  const current = numberIn(page.url) || (page.run.items === page.count ? 1 : NaN);
  const last = followable(page.linkHeader.links, 'last', page.url);
  const pageCount = findPageCount(page, clues);
  const isWhole = page.total !== undefined && page.run.items >= page.total;
  if (!isWhole && page.count > 0 && numberIn(page.url) !== 0) {
    if (last && numberIn(last.target) > current)
      return stuck(
        'signals-disagree',
        `Its last link leads to page ${numberIn(last.target)}, but it has no next link.`,
      );
    const lacksPages =
      (readCount(page, pageCount) ?? 0) > current + (page.run.firstRequest.url.match(/=0(&|$)/) ? 1 : 0);
    if (lacksPages && page.count >= page.run.largestPage)
      return stuck(
        'signals-disagree',
        `\`${pageCount}\` is ${readSignal(page, pageCount)}, but the response has no next link or cursor.`,
      );
  }

  const isFull = page.count === askedSize(page.request)?.size;
  if (used.strategy !== 'none' || !isFull || isWhole || headerValue(page.headers, 'link') === '')
    return undefined;
  return stuck(
    'maybe-more',
    `It holds exactly the ${counted(page.count, 'item')} asked for and shows no sign of paging, so there may be more.`,
  );
}
