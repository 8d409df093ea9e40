import type { Handler } from '../server';

/** A healthy API: walked rightly, it is complete and deserves no warning. */
export interface Dialect {
  name: string;
  request: { path: string; method?: string; body?: string; headers?: { name: string; value: string }[] };
  /** A server with fresh state. */
  handler(): Handler;
  /** The exact JSON text of every item, in the order of the walk. */
  items: string[];
  /** False where the response says nothing at all about paging. */
  signal?: false;
  /** Only where the user must set it. */
  pagination?: object;
}
