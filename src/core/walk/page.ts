import type { PageRequest } from '../base/page-request';
import type { ResponseHead } from '../http/client';
import type { Link, LinkHeader } from '../links/link';
import type { Run, Step } from '../strategies/strategy';
import type { Extent } from './page-store';

export type Relation = 'first' | 'prev' | 'next' | 'last';
export type BodyFormat = 'json' | 'lines' | 'other' | 'empty';

export interface Fault {
  code: string;
  /** The cause, as a sentence about the page: "answered 401: Invalid API key." follows "Page 7". */
  message: string;
  advice?: string;
  /** The id of the earlier page that this one repeats. */
  repeats?: number;
}

export interface Retry {
  cause: string;
  waitedMs: number;
  rateLimited: boolean;
}

/** What came over the wire for one page. It never changes, so it is all that a saved walk needs of a page. */
export interface Fetched {
  request: PageRequest;
  /** Absent when no response came. */
  head?: ResponseHead;
  format: BodyFormat;
  /** The body as UTF-8, in the store. */
  body: Extent;
  headersMs: number;
  totalMs: number;
  retries: Retry[];
}

/** What a page means under the walk's options. It is worked out again when they change. */
export interface Reading {
  linkHeader: LinkHeader;
  bodyLinks: Link[];
  /** The start and the end of each item in the body, one after the other. */
  ranges: Uint32Array;
  /** Equal for two pages that hold the same items. */
  fingerprint: string;
  step: Step;
  run: Run;
  total?: number;
  /** The number of pages, where the server states it. */
  pageCount?: number;
  /** Evidence that the server cut its own result short. */
  truncated?: string;
  /** An error that came beside the items. */
  partialError?: string;
  /** The body is JSON, but not UTF-8 throughout. */
  isMiscoded?: boolean;
  fault?: Fault;
}

/** Where a page stands among the others. */
export interface Placement {
  id: number;
  /** Whether pages may be missing between the one before and this one. */
  gapBefore: boolean;
  /** How many items at either end are left out, because a neighbour holds them or a limit was reached. */
  trim: [front: number, back: number];
  /** Whether the page after this short one proved it to be the last. */
  provedLast?: boolean;
  /** The Link header that the user put in place of the server's. */
  linkOverride?: string;
}

export interface Duplicate {
  index: number;
  firstPage: number;
  firstIndex: number;
}

export interface Page extends Fetched, Reading, Placement {
  /** Its place in the list, from 1. */
  number: number;
  /** The ranges of the items that it adds to the result. */
  kept: Uint32Array;
  /** How many items the pages before it add. */
  itemsBefore: number;
  /** The kept items whose id came earlier. `firstPage` is a page's id. */
  duplicates: Duplicate[];
}

export function countOf(ranges: Uint32Array): number {
  return ranges.length / 2;
}

export function linksOf(page: Reading): Link[] {
  return [...page.linkHeader.links, ...page.bodyLinks];
}
