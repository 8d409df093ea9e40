import { folded } from '../base/names';
import { parsePath, valueAt } from '../json/path';
import { existingPaths } from '../shape/existing-paths';
import { describe, strategyFor } from './catalogue';
import { contradiction } from './contradictions';
import { candidatesFor } from './detect/candidates';
import { saysMore } from './endings';
import { type Pagination, isSet } from './options';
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
  return (
    (isFirst && isSet(given) ? wrongOptions(page, used) : undefined) ??
    contradiction(step, page, used) ??
    step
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
  const offersWayOn = detected.kind === 'next' && !detected.probe && !blind;
  // A next offset or page can always be worked out, so it is no evidence against another style's end.
  const isCounted = /^(offset|page)$/.test(pagination.strategy);
  if (offersWayOn && (isMissing || (isOtherWay && !isCounted))) {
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
