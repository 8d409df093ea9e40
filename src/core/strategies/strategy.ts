import type { Header } from '../base/headers';
import type { PageRequest } from '../base/page-request';
import type { JsonNode } from '../json/node';
import type { LinkHeader } from '../links/link';
import type { Pagination } from './options';

/** All that a strategy or a detector may know: one page, and a little about those before it. */
export interface PageFacts {
  request: PageRequest;
  /** The URL that answered, after redirects, and the method with which it was asked. */
  url: string;
  method: string;
  headers: readonly Header[];
  linkHeader: LinkHeader;
  /** Absent when the body is empty or not JSON. */
  root?: JsonNode;
  /** The path of the items, where they are known. */
  itemsPath?: string;
  idPath?: string;
  count: number;
  lastItem?: JsonNode;
  total?: number;
  /** The unbroken run of pages that ends with this one. */
  run: Run;
}

export interface Run {
  firstRequest: PageRequest;
  items: number;
  largestPage: number;
}

export type Step =
  | {
      kind: 'next';
      request: PageRequest;
      /** Set when the page was short, and the next one is fetched only to make sure that it was the last. */
      probe?: 'shorter-than-before' | 'shorter-than-asked';
    }
  /** The server's own end signal. */
  | { kind: 'end'; reason: string; message: string }
  /** There is no way on, and no end signal either. */
  | { kind: 'stuck'; reason: string; message: string };

export type Strategy = (page: PageFacts) => Step;

/** One way in which the API may page. */
export interface Candidate {
  pagination: Pagination;
  /** True when the response says only that there is more, and the rest is a guess. */
  blind?: boolean;
}

export function next(request: PageRequest): Step {
  return { kind: 'next', request };
}

export function end(reason: string, message: string): Step {
  return { kind: 'end', reason, message };
}

export function stuck(reason: string, message: string): Step {
  return { kind: 'stuck', reason, message };
}

/** The same request at another URL. The body stays unless the method becomes GET. */
export function requestAt(
  page: Pick<PageFacts, 'request' | 'method'>,
  url: string,
  method = page.method,
): PageRequest {
  const keepsBody = method === page.request.method || method !== 'GET';
  return { method, url, headers: [], body: keepsBody ? page.request.body : undefined };
}
