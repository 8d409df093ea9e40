import { setTimeout as sleep } from 'node:timers/promises';
import type { AuthHost } from '../../auth/token-request';
import { PagewalkError } from '../../base/errors';
import type { Limits } from '../../base/limits';
import { type PageRequest, requestKey, requestOfKey } from '../../base/page-request';
import { splitAtQuery } from '../../base/query';
import { type Body, type BodyFormat, NO_BODY, type Original, decodeBody } from '../../bodies/decode';
import { Client, type Exchange, type ResponseHead } from '../../http/client';
import { quotaOf, resetAfter } from '../../http/rate-limit';
import type { Arrival } from '../../http/receive';
import type { Transport } from '../../http/transport';
import { presetOf, refuseWriting } from '../../presets/presets';
import type { Redactor } from '../../requests/redactor';
import type { WalkRequest } from '../../requests/request';
import { backoffIn, waitAskedIn } from '../../shape/throttle';
import type { Fault, Fetched, Retry } from '../page';
import type { Extent, PageStore } from '../page-store';
import type { StoredWalk } from '../stored-schema';
import { Credentials } from './credentials';
import { Prefetcher } from './prefetcher';
import { MAX_WAIT_MS, type RetryRules, isRefusal, lastingFault, planRetry } from './retries';
import { faultFrom, isSuccess, responseFault, throttleFault } from './status-fault';

export interface Network extends AuthHost {
  limits: Limits;
  transport(request: WalkRequest): Transport;
}

/** A page as it came: stored, and not yet read. */
export interface PageResponse {
  fetched: Fetched;
  body: Body;
  fault?: Fault;
}

export interface FetchOptions extends Omit<RetryRules, 'retries'> {
  signal: AbortSignal;
  store: PageStore;
  /** The format of the earlier pages. */
  expected?: BodyFormat;
  original?: Original;
  /** Finds a failure that came with a good status, and that another attempt may get past. */
  inspect(body: Body, head: ResponseHead): Fault | undefined;
  /** Called as a wait begins, and with nothing as it ends. */
  onWait(retry?: Retry): void;
  /** The requests that are worth sending early: beside this one, and again once its `head` is in. */
  ahead?(head?: ResponseHead): PageRequest[];
}

/** Sends every request of a walk. It owns the delay, the quota, retries and prefetching, and the credentials. */
export class Connection {
  readonly credentials: Credentials;
  private request: WalkRequest;
  private client: Client;
  /** The keys of the requests that reached the server without their page being kept. */
  private readonly unanswered = new Set<string>();
  private readonly prefetcher = new Prefetcher(
    (request, signal) => this.send(request, signal),
    (key) => this.unanswered.add(key),
  );
  /** How many more requests the server last said that it takes. */
  private remaining = Infinity;
  /** When a quota that is spent is reset, on the clock of `performance.now`. */
  private resetAt = -Infinity;
  /** The token requests that no page has listed yet, in words. */
  private tokenRequests: string[] = [];
  private lastEndedAt = -Infinity;

  constructor(
    request: WalkRequest,
    secrets: readonly string[],
    private readonly network: Network,
    stored?: StoredWalk,
    redactor?: Redactor,
  ) {
    this.request = request;
    this.credentials = new Credentials(
      request,
      secrets,
      { ...network, send: (sent) => this.askForToken(sent) },
      stored,
      redactor,
    );
    this.client = this.newClient();
    for (const key of stored?.lost ?? []) this.unanswered.add(key);
  }

  get quota(): number {
    return this.remaining;
  }

  /** A connection with other credentials, whose secrets are masked with this one's. */
  beside(request: WalkRequest): Connection {
    return new Connection(request, [], this.network, undefined, this.credentials.redactor);
  }

  /** Takes new credentials or options for the same query. */
  configure(request: WalkRequest, secrets: readonly string[]): void {
    this.credentials.update(request, secrets);
    this.request = request;
    for (const key of [...this.unanswered])
      this.unanswered.add(requestKey(this.credentials.route(requestOfKey(key))));
    this.client.close();
    this.client = this.newClient();
  }

  /** Fetches one page whole, waiting out rate limits and passing faults. It throws only when it is stopped or cannot store. */
  async fetch(request: PageRequest, options: FetchOptions): Promise<PageResponse> {
    const { signal, store } = options;
    const rules = { ...options, retries: this.network.limits.retries };
    const retries: Retry[] = [];
    const quotaWaitMs = await this.waitForQuota(request, options);
    for (;;) {
      const delay = this.lastEndedAt + (this.request.delayMs ?? 0) - performance.now();
      if (delay > 0) await sleep(Math.ceil(delay), undefined, { signal });
      // Until the server has refused it or the page is stored, the server may have moved on.
      const key = requestKey(request);
      const wasAnswered = !this.unanswered.has(key);
      this.unanswered.add(key);
      const { body, fault, ...timed } = await this.attempt(request, options, retries.length === 0);
      this.lastEndedAt = performance.now() + Math.min(backoffIn(body.root), MAX_WAIT_MS);
      const { head } = timed;
      if (wasAnswered && fault && isRefusal(fault, head)) this.unanswered.delete(key);

      const retry = fault && planRetry(fault, head, retries, rules);
      if (!retry || retry.waitedMs > MAX_WAIT_MS) {
        const keep = (bytes: Buffer): Promise<Extent> =>
          store.append(bytes, () => !fault && this.isHarmless(bytes));
        const { bytes: source, ...about } = body.original ?? {};
        const original = source && { ...(about as Original), body: await keep(source) };
        const stored = await keep(body.bytes);
        if (wasAnswered && !fault) this.unanswered.delete(key);
        const tokenRequests = this.tokenRequests.length > 0 ? this.tokenRequests.splice(0) : undefined;
        const fetched = {
          ...timed,
          request,
          retries,
          quotaWaitMs,
          tokenRequests,
          format: body.format,
          body: stored,
          original,
        };
        return { fetched, body, fault: fault && lastingFault(fault, fetched, retry, this.request, rules) };
      }
      retries.push(retry);
      options.onWait(retry);
      await sleep(retry.waitedMs, undefined, { signal });
      this.prefetcher.forgetRateLimited();
      options.onWait();
    }
  }

  /** Whether an earlier response to `request` was lost, perhaps after the server had done its work. */
  wasUnanswered(request: PageRequest): boolean {
    return this.unanswered.has(requestKey(request));
  }

  markAnswered(request: PageRequest, isAnswered: boolean): void {
    this.unanswered[isAnswered ? 'delete' : 'add'](requestKey(request));
  }

  /** With those that are under way, as their answers would be lost in a crash. */
  get unansweredRequests(): string[] {
    return [...this.unanswered, ...this.prefetcher.keys];
  }

  get wastedPrefetches(): number {
    return this.prefetcher.wasted;
  }

  cancelPrefetching(): void {
    this.prefetcher.clear();
  }

  close(): void {
    this.client.close();
  }

  /** A request now would only get a 429. After a reset that is too far off to wait for, the server has the last word. */
  private async waitForQuota(request: PageRequest, options: FetchOptions): Promise<number | undefined> {
    const waitedMs = Math.ceil(this.resetAt - performance.now());
    if (waitedMs <= 0 || waitedMs > MAX_WAIT_MS || this.prefetcher.keys.includes(requestKey(request)))
      return undefined;
    options.onWait({ cause: 'the quota is spent', rateLimited: true, waitedMs });
    await sleep(waitedMs, undefined, { signal: options.signal });
    options.onWait();
    return waitedMs;
  }

  private async askForToken(request: PageRequest): Promise<Arrival> {
    const line = `${request.method} ${splitAtQuery(request.url).before}`;
    const arrival = await this.client.sendAlone(request).catch((error: unknown) => {
      this.tokenRequests.push(`${line} got no answer`);
      throw error;
    });
    this.tokenRequests.push(`${line} answered ${arrival.status}`);
    return arrival;
  }

  private async attempt(
    request: PageRequest,
    options: FetchOptions,
    isFirstTry: boolean,
  ): Promise<
    Pick<Fetched, 'head' | 'sentHeaders' | 'headersMs' | 'totalMs'> & Omit<PageResponse, 'fetched'>
  > {
    const { signal, expected, original } = options;
    const { sanitize } = this.credentials.redactor;
    const startedAt = performance.now();
    let exchange: Exchange | undefined;
    let body = NO_BODY;
    let fault: Fault | undefined;
    try {
      const sent = this.prefetcher.take(requestKey(request), signal) ?? this.send(request, signal);
      const beside = isFirstTry ? (options.ahead?.() ?? []) : [];
      if (beside.length > 0) this.prefetcher.want(beside, this.remaining - 1);
      const { head } = (exchange = await sent);
      if (isSuccess(head.status)) {
        this.remaining = quotaOf(head.headers)?.remaining ?? Infinity;
        this.resetAt = performance.now() + (this.remaining < 1 ? (resetAfter(head.headers) ?? 0) : 0);
        this.prefetcher.want(options.ahead?.(head) ?? [], this.remaining);
      }
      const maxDepth = this.network.limits.maxJsonDepth;
      body = await decodeBody(await exchange.body, head.headers, { expected, original, maxDepth, signal });
      fault =
        throttleFault(head, body, sanitize) ??
        responseFault(head, body, sanitize) ??
        options.inspect(body, head);
      if (fault) fault = { ...fault, waitMs: waitAskedIn(body.root) };
    } catch (error) {
      signal.throwIfAborted();
      if (!(error instanceof PagewalkError)) throw error;
      fault =
        exchange && !isSuccess(exchange.head.status)
          ? responseFault(exchange.head, NO_BODY, sanitize)
          : faultFrom(error, 'could not be fetched.');
    }
    const now = performance.now();
    const { head, sentAt = startedAt, headAt = now, endedAt = now } = exchange ?? {};
    return {
      head,
      sentHeaders: exchange && this.credentials.masked(exchange.sentHeaders, request),
      body,
      fault,
      headersMs: headAt - sentAt,
      totalMs: endedAt - sentAt,
    };
  }

  private async send(request: PageRequest, signal: AbortSignal): Promise<Exchange> {
    refuseWriting(this.request, request.method);
    return this.client.exchange(request, signal);
  }

  private isHarmless(body: Buffer): boolean {
    return !presetOf(this.request)?.sensitive && !this.credentials.redactor.appearsIn(body);
  }

  private newClient(): Client {
    return new Client(this.network.transport(this.request), this.credentials, this.network.limits);
  }
}
