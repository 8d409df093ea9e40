import { withFlag } from './detect/flags';
import { offsetNumberings } from './detect/number-names';
import { numberings } from './detect/numbers';
import { untilExhausted, untilText } from './endings';
import type { Pagination } from './options';
import { destinationText, requestNumbered, sentNumber } from './sending';
import type { PageFacts, Step, Strategy } from './strategy';

/** Advances by the items received, not by the size asked for, so that a capped page leaves no gap. */
export const offsetStrategy: Strategy = {
  label: 'Offset',
  follows: 'counter',
  options: ['param', 'in', 'start', 'hasMore', 'isLast'],
  complete(set, page, clues) {
    const shown = numberings(page, clues, set);
    return withFlag(shown.length > 0 ? shown : offsetNumberings(page, set), page, clues);
  },
  step,
  describe: (options) =>
    `Offset: ${destinationText(options)} advances by the items received${untilText(options)}`,
};

function step(page: PageFacts, options: Pagination): Step {
  const { start = 0 } = options;
  const offset = Math.max(start, sentNumber(page.request, options)?.number ?? start) + page.count;
  return untilExhausted(page, options, offset - start, () => requestNumbered(page, options, offset));
}
