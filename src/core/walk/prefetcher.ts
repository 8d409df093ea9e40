import type { Exchange } from '../http/client';
import { type PageRequest, requestKey } from '../http/page-request';

interface Early {
  exchange: Promise<Exchange>;
  controller: AbortController;
}

/**
 * Holds requests that were sent before the walk came to them. One is used only when the walk asks for exactly that
 * request, so the result is the same as without it.
 */
export class Prefetcher {
  private readonly early = new Map<string, Early>();

  constructor(private readonly send: (request: PageRequest, signal: AbortSignal) => Promise<Exchange>) {}

  /** Sends those of `requests` that are not yet under way, and abandons all others. */
  want(requests: readonly PageRequest[]): void {
    const wanted = new Map(requests.map((request) => [requestKey(request), request]));
    for (const [key, { controller }] of this.early) {
      if (wanted.has(key)) continue;
      controller.abort();
      this.early.delete(key);
    }
    for (const [key, request] of wanted) {
      if (this.early.has(key)) continue;
      const controller = new AbortController();
      const exchange = this.send(request, controller.signal);
      // A failure is reported by whoever takes it.
      exchange.catch(() => {});
      this.early.set(key, { exchange, controller });
    }
  }

  take(key: string, signal: AbortSignal): Promise<Exchange> | undefined {
    const early = this.early.get(key);
    if (!early) return undefined;
    signal.throwIfAborted();
    this.early.delete(key);
    const abort = (): void => early.controller.abort(signal.reason);
    const release = (): void => signal.removeEventListener('abort', abort);
    signal.addEventListener('abort', abort);
    early.exchange.then(({ body }) => body).then(release, release);
    return early.exchange;
  }

  /** Gives the keys of the requests that it abandons. */
  clear(): string[] {
    const keys = [...this.early.keys()];
    this.want([]);
    return keys;
  }
}
