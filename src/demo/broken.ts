import { Dice } from './dice';
import {
  countParameter,
  failure,
  linkTo,
  numberedPage,
  success,
  urlWith,
  type DemoEndpoint,
  type DemoRequest,
  type DemoResponse,
} from './endpoint';
import { customers, logEvents, orders } from './shop-data';

const PAGES_PER_BURST = 3;
const WAIT_MS = 2000;

/** Where the links should end, they turn back. */
export function listInALoop({ url }: DemoRequest): DemoResponse {
  const { rows, page, last } = numberedPage(url, customers());
  return success(rows, { link: linkTo(url, 'next', 'page', page < last ? page + 1 : 2) });
}

/** Sorts by day alone. As in a database with no tie-breaker, each offset and limit settles the ties its own way. */
export function listUnstably({ url }: DemoRequest): DemoResponse {
  const offset = countParameter(url, 'offset', 0, Number.MAX_SAFE_INTEGER);
  const limit = countParameter(url, 'limit', 25, 100);
  const dice = new Dice(`ties ${offset} ${limit}`);
  const all = orders()
    .map((order) => ({ order, day: order.placed_at.slice(0, 10), tie: dice.between(0, 9999) }))
    .sort((a, b) => a.day.localeCompare(b.day) || a.tie - b.tie)
    .map(({ order }) => order);
  return success({ offset, limit, total: all.length, orders: all.slice(offset, offset + limit) });
}

/** The first page is always served and starts the count again, so that every walk meets the same limits. */
export function rateLimitedList(): DemoEndpoint['handler'] {
  let served = 0;
  let reopensAt: number | undefined;
  return ({ url }) => {
    const { rows, page, last } = numberedPage(url, logEvents());
    if (page > 1 && served >= PAGES_PER_BURST) {
      reopensAt ??= Date.now() + WAIT_MS;
      const seconds = Math.ceil((reopensAt - Date.now()) / 1000);
      if (seconds > 0)
        return { ...failure(429, 'Too many requests.'), headers: { 'retry-after': String(seconds) } };
    }
    served = page === 1 || served >= PAGES_PER_BURST ? 1 : served + 1;
    reopensAt = undefined;
    return success(rows, page < last ? { link: linkTo(url, 'next', 'page', page + 1) } : {});
  };
}

/** The next link forgets `status`, and lacks its angle brackets. */
export function listLosingTheFilter({ url }: DemoRequest): DemoResponse {
  const status = url.searchParams.get('status');
  const { rows, page, last } = numberedPage(
    url,
    orders().filter((order) => !status || order.status === status),
  );
  const unfiltered = new URL(url);
  unfiltered.searchParams.delete('status');
  return success(rows, page < last ? { link: `${urlWith(unfiltered, 'page', page + 1)}; rel="next"` } : {});
}
