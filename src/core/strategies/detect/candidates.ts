import type { Pagination } from '../options';
import type { Candidate, PageFacts } from '../strategy';

export function candidatesFor(_page: PageFacts, given: Pagination | undefined): Candidate[] {
  return [{ pagination: given && given.strategy !== 'auto' ? given : { strategy: 'link_header' } }];
}
