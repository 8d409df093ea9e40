import { byCursor } from './cursor';
import { byLinkHeader } from './link-header';
import { byNextUrl } from './next-url';
import { byOffset } from './offset';
import type { Pagination, StrategyName } from './options';
import { byPageNumber } from './page-number';
import { type Strategy, end } from './strategy';

interface Style {
  create(options: Pagination): Strategy;
  describe(options: Pagination): string;
}

const none: Style = {
  create: () => () => end('single-page', 'The response is the only page.'),
  describe: () => 'None: the response is taken as the only page',
};

const styles: Readonly<Record<StrategyName, Style>> = {
  link_header: {
    create: byLinkHeader,
    describe: ({ header = 'Link', rel = 'next' }) =>
      header.toLowerCase() === 'link'
        ? `Link header: \`rel="${rel}"\` is followed`
        : `Link header: the URL in \`${header}\` is followed`,
  },
  next_url: {
    create: byNextUrl,
    describe: (options) => `Next URL: \`${options.path ?? '?'}\` is followed${until(options)}`,
  },
  cursor: {
    create: byCursor,
    describe(options) {
      const { path, header, lastItem } = options;
      const source = lastItem
        ? `the last item's \`${lastItem}\``
        : header
          ? `the header \`${header}\``
          : `\`${path ?? '?'}\``;
      return `Cursor: ${source} is sent as ${destination(options)}${options.asIs ? ', unencoded' : ''}${until(options)}`;
    },
  },
  offset: {
    create: byOffset,
    describe: (options) => `Offset: ${destination(options)} advances by the items received${until(options)}`,
  },
  page: {
    create: byPageNumber,
    describe: (options) =>
      `Page number: ${destination(options)} counts up from ${options.start ?? 1}${until(options)}`,
  },
  none,
  auto: none,
};

export function strategyFor(pagination: Pagination): Strategy {
  return styles[pagination.strategy].create(pagination);
}

/** One sentence, less its full stop, that names the style and the evidence for it. */
export function describe(pagination: Pagination): string {
  return styles[pagination.strategy].describe(pagination);
}

function destination({ param = '?', in: place = 'query' }: Pagination): string {
  return {
    query: `\`${param}\``,
    body: `\`${param}\` in the body`,
    header: `the header \`${param}\``,
    variable: `the variable \`${param}\``,
  }[place];
}

function until({ hasMore, isLast, totalPages }: Pagination): string {
  return hasMore
    ? ` while \`${hasMore}\``
    : isLast
      ? ` until \`${isLast}\``
      : totalPages
        ? ` to \`${totalPages}\``
        : '';
}
