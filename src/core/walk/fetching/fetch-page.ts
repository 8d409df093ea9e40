import { setTimeout as sleep } from 'node:timers/promises';
import { PagewalkError } from '../../base/errors';
import { duration } from '../../base/wording';
import type { Exchange, ResponseHead } from '../../http/client';
import { isRateLimited } from '../../http/rate-limit';
import type { BodyFormat, Fault, Retry } from '../page';
import { type Body, NO_BODY, parseBody } from './parse-body';
import { MAX_WAIT_MS, type RetryRules, planRetry } from './retry-policy';
import { isSuccess, statusFault } from './status-fault';

export interface FetchOptions extends RetryRules {
  exchange(): Promise<Exchange>;
  expected?: BodyFormat;
  maxJsonDepth: number;
  signal: AbortSignal;
  tell: (words: string) => string;
  /** Called with the headers of a successful response, before its body is in. */
  onHead(head: ResponseHead): void;
  /** Called as a wait begins, and with nothing as it ends. */
  onWait(retry?: Retry): void;
}

export interface Attempt {
  head?: ResponseHead;
  body: Body;
  headersMs: number;
  totalMs: number;
  fault?: Fault;
}

/** Fetches one page whole, waiting out rate limits and passing faults. It throws only when it is stopped. */
export async function fetchPage(options: FetchOptions): Promise<Attempt & { retries: Retry[] }> {
  const retries: Retry[] = [];
  for (;;) {
    const attempt = await attemptPage(options);
    const { fault, head } = attempt;
    const retry = fault && planRetry(fault, head, retries, options);
    if (!fault) return { ...attempt, retries };
    if (!retry || retry.waitedMs > MAX_WAIT_MS)
      return { ...attempt, retries, fault: lastingFault(fault, head, retry, retries) };
    retries.push(retry);
    options.onWait(retry);
    await sleep(retry.waitedMs, undefined, { signal: options.signal });
    options.onWait();
  }
}

async function attemptPage(options: FetchOptions): Promise<Attempt> {
  const startedAt = performance.now();
  let exchange: Exchange | undefined;
  const timed = (body: Body, fault?: Fault): Attempt => ({
    head: exchange?.head,
    body,
    headersMs: exchange ? exchange.headAt - exchange.sentAt : performance.now() - startedAt,
    totalMs: (exchange?.endedAt ?? performance.now()) - (exchange?.sentAt ?? startedAt),
    fault,
  });
  try {
    exchange = await options.exchange();
    const { head } = exchange;
    if (isSuccess(head.status)) options.onHead(head);
    const body = await parseBody(
      await exchange.body,
      head,
      options.expected,
      options.maxJsonDepth,
      options.signal,
    );
    if (!isSuccess(head.status)) return timed(body, statusFault(head, body, options.tell));
    const error = body.error ?? missingBody(head, body);
    return timed(body, error && { code: error.code, message: `cannot be read. ${error.message}` });
  } catch (error) {
    options.signal.throwIfAborted();
    if (!(error instanceof PagewalkError)) throw error;
    if (exchange && !isSuccess(exchange.head.status))
      return timed(NO_BODY, statusFault(exchange.head, NO_BODY, options.tell));
    return timed(NO_BODY, { code: error.code, message: `could not be fetched. ${error.message}` });
  }
}

/** Only 204 says that there is nothing. Any other empty body may have been lost on its way. */
function missingBody({ status, method }: ResponseHead, { format }: Body): PagewalkError | undefined {
  if (format !== 'empty' || status === 204 || method === 'HEAD') return undefined;
  return new PagewalkError('cut-short', `It answered ${status} with an empty body, where JSON was expected.`);
}

function lastingFault(
  fault: Fault,
  head: ResponseHead | undefined,
  refused: Retry | undefined,
  past: readonly Retry[],
): Fault {
  const tried = past.length > 0 ? ` It was tried ${past.length + 1} times.` : '';
  const wait =
    refused &&
    `The server asks for a wait of ${duration(refused.waitedMs)}, so the walk is paused. Go on after that.`;
  const limited = head && isRateLimited(head.status, head.headers);
  return {
    code: limited ? 'rate-limited' : fault.code,
    message: fault.message + tried,
    advice:
      wait ?? (limited ? 'This is a rate limit. Wait a while, or set a delay between pages.' : fault.advice),
  };
}
