import type { Client, ResponseHead } from '../http/client';
import { type PageRequest, requestKey } from '../http/page-request';
import { type FetchOptions, fetchPage } from './fetch-page';
import type { Fault, Fetched } from './page';
import type { PageStore } from './page-store';
import type { Body } from './parse-body';
import { Prefetcher } from './prefetcher';

export interface Received {
  fetched: Fetched;
  body: Body;
  fault?: Fault;
}

export interface SourceOptions extends Omit<FetchOptions, 'exchange' | 'onHead'> {
  /** The requests that are worth sending before this response's body is in. */
  ahead?(head: ResponseHead): PageRequest[];
}

/** Fetches pages into the store, and remembers which requests reached the server without their page reaching us. */
export class PageSource {
  readonly lost = new Set<string>();
  private readonly prefetcher: Prefetcher;

  constructor(
    public client: Client,
    private readonly store: PageStore,
  ) {
    this.prefetcher = new Prefetcher((request, signal) => this.client.exchange(request, signal));
  }

  async fetch(request: PageRequest, options: SourceOptions): Promise<Received> {
    const key = requestKey(request);
    try {
      const { body, fault, ...facts } = await fetchPage({
        ...options,
        exchange: () =>
          this.prefetcher.take(key, options.signal) ?? this.client.exchange(request, options.signal),
        onHead: (head) => this.prefetcher.want(options.ahead?.(head) ?? []),
      });
      const refused = (cause: string): boolean =>
        /^(rate.limited|connection.refused|status 40[13])$/.test(cause);
      const causes = facts.retries.filter(({ rateLimited }) => !rateLimited).map(({ cause }) => cause);
      if (fault) causes.push(fault.code === 'http-error' ? `status ${facts.head?.status}` : fault.code);
      if (!causes.every(refused)) this.lost.add(key);
      return {
        fetched: { ...facts, request, format: body.format, body: await this.store.append(body.bytes) },
        body,
        fault,
      };
    } catch (error) {
      this.lost.add(key);
      throw error;
    }
  }

  /** Abandons what was fetched ahead. */
  rest(): void {
    for (const key of this.prefetcher.clear()) this.lost.add(key);
  }
}
