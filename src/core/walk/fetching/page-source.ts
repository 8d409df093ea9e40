import { type PageRequest, requestKey } from '../../base/page-request';
import type { Client, ResponseHead } from '../../http/client';
import { quotaOf } from '../../http/rate-limit';
import type { Fault, Fetched } from '../page';
import type { PageStore } from '../page-store';
import { type FetchOptions, fetchPage } from './fetch-page';
import type { Body } from './parse-body';
import { Prefetcher } from './prefetcher';

export interface Received {
  fetched: Fetched;
  body: Body;
  fault?: Fault;
}

export interface SourceOptions extends Omit<FetchOptions, 'exchange' | 'onHead'> {
  /** Whether a body holds nothing that must be kept secret. */
  isHarmless(body: Buffer): boolean;
  /** The requests that are worth sending early: beside this one, and then before its body is in. */
  ahead(head?: ResponseHead): PageRequest[];
}

/** The causes of a failure after which the server cannot have moved on. */
const REFUSALS = /^(rate.limited|connection.refused|unknown.host|status 40[137])$/;

/** Under TLS 1.3 a server may refuse a client after the handshake, by merely hanging up. */
const SILENT_TLS_REFUSAL =
  'If the server wants a client certificate, give one under Options, or with --cert.';

/** Fetches pages into the store, and remembers which requests reached the server without their page reaching us. */
export class PageSource {
  readonly lost = new Set<string>();
  readonly prefetcher = new Prefetcher(
    (request, signal) => this.client.exchange(request, signal),
    (key) => this.lost.add(key),
  );
  /** How many more requests the server last said that it takes. */
  private quota = Infinity;

  constructor(
    public client: Client,
    private readonly store: PageStore,
  ) {}

  async fetch(request: PageRequest, options: SourceOptions): Promise<Received> {
    const { prefetcher } = this;
    const key = requestKey(request);
    let attempts = 0;
    let waiting = false;
    try {
      const { body, fault, ...facts } = await fetchPage({
        ...options,
        exchange: () => {
          const exchange =
            prefetcher.take(key, options.signal) ?? this.client.exchange(request, options.signal);
          const beside = attempts++ === 0 ? options.ahead() : [];
          if (beside.length > 0) prefetcher.want(beside, this.quota - 1);
          return exchange;
        },
        onHead: (head) => {
          this.quota = quotaOf(head.headers)?.remaining ?? Infinity;
          prefetcher.want(options.ahead(head), this.quota);
        },
        onWait: (retry) => {
          waiting = retry !== undefined;
          if (!retry) prefetcher.forgetRateLimited();
          else if (!retry.rateLimited && !REFUSALS.test(retry.cause)) this.lost.add(key);
          options.onWait(retry);
        },
      });
      if (fault && !REFUSALS.test(fault.code === 'http-error' ? `status ${facts.head?.status}` : fault.code))
        this.lost.add(key);
      if (
        fault?.code === 'connection-reset' &&
        !facts.head &&
        !options.midWalk &&
        request.url.startsWith('https:')
      )
        fault.advice = SILENT_TLS_REFUSAL;
      return {
        fetched: {
          ...facts,
          request,
          format: body.format,
          body: await this.store.append(body.bytes, () => !fault && options.isHarmless(body.bytes)),
        },
        body,
        fault,
      };
    } catch (error) {
      if (!waiting) this.lost.add(key);
      throw error;
    }
  }
}
