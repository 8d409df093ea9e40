import { headerLines } from '../../base/headers';
import { folded } from '../../base/names';
import type { PageRequest } from '../../base/page-request';
import { parameterValue, parametersOf, withParameter } from '../../base/query';
import { isHttp } from '../../base/url';
import type { ResponseHead } from '../../http/client';
import { followable } from '../../links/followable';
import { readLinks } from '../../links/read';
import { OFFSET } from '../../strategies/detect/numbers';
import type { Pagination } from '../../strategies/options';
import { requestAt } from '../../strategies/strategy';
import { type Page, countOf, linksOf } from '../page';
import { linkHeaderOf } from '../reading/head-links';

export interface Outlook {
  /** The request that is under way, and its headers once they are in. */
  request: PageRequest;
  head?: ResponseHead;
  /** The page before it, if any. */
  previous?: Page;
  pagination: Pagination;
  /** How many requests may be open at once. */
  parallel: number;
}

/** The requests that will most likely come after this one: its next link, and with `parallel` the numbers beyond. */
export function lookAhead({ request, head, previous, pagination, parallel }: Outlook): PageRequest[] {
  const expected = previous && pagesExpected(previous, pagination);
  if (!head || pagination.strategy !== 'link_header') {
    if (!previous) return [];
    const last = followable(linksOf(previous), 'last')?.target;
    return numberedAfter(request, previous.request.url, last, expected, parallel - 1);
  }

  const { header = 'Link' } = pagination;
  const { links } =
    header.toLowerCase() === 'link'
      ? linkHeaderOf(head)
      : readLinks(headerLines(head.headers, header), head.url);
  const target = followable(links, pagination.rel ?? 'next', head.url)?.target;
  if (!target || !isHttp(target)) return [];
  const next = requestAt({ request, method: head.method }, target, pagination.method);
  const last = followable(links, 'last', head.url)?.target;
  return [next, ...numberedAfter(next, head.url, last, expected && expected - 1, parallel - 2)];
}

/** How many pages should follow the one that comes after `previous`. */
function pagesExpected(previous: Page, { strategy }: Pagination): number | undefined {
  const { total, pageCount, number, run, ranges, step } = previous;
  if (pageCount !== undefined) return pageCount - number - 1;
  if (total !== undefined && ranges.length > 0) return Math.ceil((total - run.items) / countOf(ranges)) - 1;
  // Where the client does the numbering, asking beyond the end is how the end is found.
  return (strategy === 'page' || strategy === 'offset') && step.kind === 'next' && !step.probe
    ? Infinity
    : undefined;
}

/** Up to `most` requests that count on as `request` did from `from`: to the `last` link, or else `expected` times. */
function numberedAfter(
  request: PageRequest,
  from: string,
  last: string | undefined,
  expected: number | undefined,
  most: number,
): PageRequest[] {
  const counter = most > 0 ? counterOf(request.url, from, last) : undefined;
  if (!counter) return [];
  const { name, value, stride } = counter;
  const left = last ? Math.floor((numberIn(last, name) - value) / stride) : (expected ?? 0);
  return Array.from({ length: Math.min(most, left) }, (_, index) => ({
    ...request,
    url: withParameter(request.url, name, String(value + (index + 1) * stride)),
  }));
}

/** The one parameter that counts up from `from` to `url`, and on towards `last`. */
function counterOf(
  url: string,
  from: string,
  last: string | undefined,
): { name: string; value: number; stride: number } | undefined {
  const moving = parametersOf(url).filter(({ name }) =>
    last ? numberIn(url, name) < numberIn(last, name) : numberIn(url, name) > (numberIn(from, name) || 0),
  );
  if (moving.length !== 1) return undefined;
  const [{ name }] = moving;
  const [before, value] = [numberIn(from, name), numberIn(url, name)];
  // A first URL often leaves the counter out: then 2 is a page number, and anything larger an offset.
  const firstStride = value <= 2 && !OFFSET.test(folded(name)) ? 1 : value;
  const stride = Number.isNaN(before) ? firstStride : value - before;
  return stride > 0 ? { name, value, stride } : undefined;
}

function numberIn(url: string, name: string): number {
  return Number(/^\d{1,15}$/.exec(parameterValue(url, name) ?? '')?.[0]);
}
