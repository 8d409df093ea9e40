import type { Pagination } from './options';
import type { PageFacts, Step } from './strategy';

export function checkEnd(
  step: Step,
  _page: PageFacts,
  _used: Pagination,
  _given: Pagination | undefined,
  _first: boolean,
): Step {
  return step;
}
