import { byLinkHeader } from './link-header';
import type { Pagination } from './options';
import { type Strategy, end } from './strategy';

export function strategyFor(pagination: Pagination): Strategy {
  return pagination.strategy === 'none'
    ? () => end('single-page', 'There is one page.')
    : byLinkHeader(pagination);
}

export function describe({ strategy, header = 'Link', rel = 'next' }: Pagination): string {
  return strategy === 'none'
    ? 'None: the response is the only page'
    : `Link header: \`rel="${rel}"\` of \`${header}\` is followed`;
}
