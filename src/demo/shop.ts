import { cursorAfter, positionOf } from './cursor';
import {
  countParameter,
  failure,
  numberedPage,
  success,
  urlWith,
  type DemoRequest,
  type DemoResponse,
} from './endpoint';
import { customers, logEvents, orders, products } from './shop-data';

/** HAL: the items under `_embedded`, and the URLs of other pages under `_links`. */
export function listOrders({ url }: DemoRequest): DemoResponse {
  const all = orders();
  const { rows, page, last } = numberedPage(url, all);
  const at = (target: number): object => ({ href: urlWith(url, 'page', target) });
  const _links = {
    self: at(page),
    first: at(1),
    prev: page > 1 ? at(Math.min(page - 1, last)) : undefined,
    next: page < last ? at(page + 1) : undefined,
    last: at(last),
  };
  return success(
    { _links, total: all.length, _embedded: { orders: rows } },
    { 'content-type': 'application/hal+json' },
  );
}

/** `next_cursor` goes back as `cursor`, and is null at the end. */
export function listLogEvents({ url }: DemoRequest): DemoResponse {
  const start = positionOf(url.searchParams.get('cursor'));
  if (start === undefined) return failure(400, 'Invalid cursor.');
  const all = logEvents();
  const end = start + countParameter(url, 'limit', 50, 100);
  const more = end < all.length;
  return success({
    events: all.slice(start, end),
    has_more: more,
    next_cursor: more ? cursorAfter(end) : null,
  });
}

/** The limit is capped, so a client that advances by what it asked for skips rows. */
export function listProducts({ url }: DemoRequest): DemoResponse {
  const all = products();
  const offset = countParameter(url, 'offset', 0, Number.MAX_SAFE_INTEGER);
  const limit = countParameter(url, 'limit', 20, 40);
  return success({ offset, limit, total: all.length, products: all.slice(offset, offset + limit) });
}

/** Page numbers from 1, with no links. */
export function listCustomers({ url }: DemoRequest): DemoResponse {
  const { rows, page, perPage, last } = numberedPage(url, customers());
  return success({ page, per_page: perPage, total_pages: last, customers: rows });
}
