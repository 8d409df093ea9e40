import { untilExhausted } from './endings';
import type { Pagination } from './options';
import { requestNumbered, sentNumber } from './sending';
import type { Strategy } from './strategy';

/** Advances by the items received, not by the size asked for, so that a capped page leaves no gap. */
export function byOffset(options: Pagination): Strategy {
  const { start = 0 } = options;
  return (page) => {
    const offset = Math.max(start, sentNumber(page.request, options)?.number ?? start) + page.count;
    return untilExhausted(page, options, offset - start, () => requestNumbered(page, options, offset));
  };
}
