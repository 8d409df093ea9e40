import { isSafe, requestKey } from '../../base/page-request';
import type { Pagination } from '../../strategies/options';
import type { PageList } from '../page-list';
import type { Budget } from '../stepping/budget';
import type { Errand, Loader } from './loader';
import { lookAhead } from './look-ahead';

/** Of the requests that are likely to come, those that Follow all may send before it has come to them. */
export function earlyRequests(loader: Loader, list: PageList, budget: Budget): Errand['ahead'] {
  return (request, previous, head) => {
    const { delayMs, parallel = 1 } = loader.request;
    const { candidates, proven } = loader.plan;
    const fillsGap = (previous?.number ?? 0) < list.pages.length;
    const isGuess = !proven && (candidates.length > 1 || candidates.at(0)?.blind);
    const room = budget.roomAfter(request, previous);
    if (delayMs || !isSafe(request) || fillsGap || room <= 0 || (isGuess && !head)) return [];

    // Where the links keep leaving the numbering, counting ahead only burdens the server.
    const keepsMissing = loader.source.prefetcher.wasted > 2 * parallel;
    const pagination = candidates.at(0)?.pagination ?? beforeDetection(loader.request.pagination);
    return lookAhead({ request, head, previous, pagination, parallel: keepsMissing ? 1 : parallel })
      .slice(0, room)
      .filter((early) => isSafe(early) && !loader.origins.block(early.url, head?.url ?? request.url))
      .map((early) => loader.route(early))
      .filter((early) => requestKey(early) !== requestKey(request) && !list.wasAsked(early));
  };
}

/** Detection prefers a Link header to all else, so the first page's can be followed before its body is read. */
function beforeDetection(given: Pagination = { strategy: 'auto' }): Pagination {
  const readsBody = given.path ?? given.param ?? given.lastItem;
  return given.strategy === 'auto' && !readsBody ? { ...given, strategy: 'link_header' } : given;
}
