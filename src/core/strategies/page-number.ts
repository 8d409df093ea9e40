import { readExtent } from '../shape/signals';
import { saysMore, untilExhausted } from './endings';
import type { Pagination } from './options';
import { requestNumbered, sentNumber } from './sending';
import { type Strategy, end, next } from './strategy';

/** Asks for the page after this one, until a flag, the page count, the total or an empty page ends the walk. */
export function byPageNumber(options: Pagination): Strategy {
  const { start = 1 } = options;
  return (page) => {
    const number = Math.max(start, sentNumber(page.request, options)?.number ?? start);
    const following = requestNumbered(page, options, number + 1);
    const fromTheStart = (sentNumber(page.run.firstRequest, options)?.number ?? start) <= start;
    const pageCount = readExtent(page, options.totalPages);
    const more = saysMore(page, options);

    // A page may be empty because its items were filtered out after the paging.
    if (more || (more === undefined && pageCount !== undefined && number - start + 1 < pageCount))
      return next(following);
    if (more === undefined && pageCount !== undefined) {
      const lacksItems = fromTheStart && page.count > 0 && page.run.items < (page.total ?? 0);
      // Where pages count from 0, `last_page` may be the last one's number rather than how many there are.
      const mayBeIndex = start === 0 && number < pageCount && /last|max/i.test(options.totalPages ?? '');
      return lacksItems || mayBeIndex
        ? { kind: 'next', request: following, probe: 'shorter-than-before' }
        : end('last-page', `\`${options.totalPages}\` says that this is the last page.`);
    }
    return untilExhausted(page, options, fromTheStart ? page.run.items : undefined, () => following);
  };
}
