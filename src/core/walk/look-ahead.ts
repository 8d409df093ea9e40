import type { ResponseHead } from '../http/client';
import { headerLines } from '../http/headers';
import type { PageRequest } from '../http/page-request';
import { parametersOf, withParameter } from '../http/query';
import { quotaOf } from '../http/rate-limit';
import { addressOf, isHttp } from '../http/url';
import { followable } from '../links/followable';
import { readLinks } from '../links/read';
import type { Pagination } from '../strategies/options';
import { requestAt } from '../strategies/strategy';
import { type Page, countOf, linksOf } from './page';

/**
 * The requests that will most likely come after `request`, whose headers are in and whose body is not: the next
 * link, and with `parallel` the numbered pages beyond it. `previous` is the page before, if any.
 */
export function lookAhead(
  request: PageRequest,
  head: ResponseHead,
  previous: Page | undefined,
  pagination: Pagination,
  parallel: number,
): PageRequest[] {
  if (quotaOf(head.headers)?.remaining === 0) return [];
  if (pagination.strategy !== 'link_header')
    return previous && parallel > 1 ? beyond(request, previous, parallel) : [];

  const { links } = readLinks(headerLines(head.headers, pagination.header ?? 'link'), head.url);
  const target = followable(links, pagination.rel ?? 'next', head.url)?.target;
  if (!target || !isHttp(target) || addressOf(target) === request.url) return [];
  const next = requestAt({ request, method: head.method }, target, pagination.method);
  const counter =
    parallel > 1 ? counterOf(target, head.url, followable(links, 'last', head.url)?.target) : undefined;
  return counter ? numbered(next, counter, parallel - 1) : [next];
}

interface Counter {
  name: string;
  value: number;
  stride: number;
  last: number;
}

/** For paging that is read from the body: the pages after `request`, up to the last link or the stated total. */
function beyond(request: PageRequest, previous: Page, parallel: number): PageRequest[] {
  const from = previous.request.url;
  const counter = counterOf(request.url, from, followable(linksOf(previous), 'last')?.target);
  if (!counter) return [];
  const pagesLeft = Math.ceil(((previous.total ?? NaN) - previous.run.items) / countOf(previous.ranges));
  const last = Number.isNaN(counter.last) ? counter.value + (pagesLeft - 1) * counter.stride : counter.last;
  return Number.isFinite(last) ? numbered(request, { ...counter, last }, parallel).slice(1) : [];
}

/** The one parameter that counts up from `from` to `next`. `last` is NaN while no last page is known. */
function counterOf(next: string, from: string, last?: string): Counter | undefined {
  const numberIn = (url: string, name: string): number =>
    Number(
      /^\d{1,15}$/.exec(parametersOf(url).find((parameter) => parameter.name === name)?.value ?? '')?.[0],
    );
  const moving = parametersOf(next).filter(({ name }) =>
    last ? numberIn(next, name) < numberIn(last, name) : numberIn(next, name) > (numberIn(from, name) || 0),
  );
  if (moving.length !== 1) return undefined;
  const [{ name }] = moving;
  const value = numberIn(next, name);
  const before = numberIn(from, name);
  // A first URL often leaves the counter out: then 2 is a page number, and anything larger an offset.
  const stride = Number.isNaN(before) ? (value <= 2 ? 1 : value) : value - before;
  return stride > 0 ? { name, value, stride, last: last ? numberIn(last, name) : NaN } : undefined;
}

function numbered(first: PageRequest, { name, value, stride, last }: Counter, count: number): PageRequest[] {
  const requests = [first];
  for (let number = value + stride; number <= last && requests.length < count; number += stride) {
    requests.push({ ...first, url: withParameter(first.url, name, String(number)) });
  }
  return requests;
}
