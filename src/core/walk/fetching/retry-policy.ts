import type { ResponseHead } from '../../http/client';
import { isRateLimited, resetAfter, retryAfter } from '../../http/rate-limit';
import type { Fault, Retry } from '../page';

/** A longer wait pauses the walk, so that nothing hangs for an hour unseen. */
export const MAX_WAIT_MS = 5 * 60_000;
const MAX_RATE_LIMIT_WAITS = 10;
const BACKOFF_MS = 250;
const PASSING_STATUSES = new Set([202, 408, 500, 502, 503, 504]);
const PASSING_FAULTS = new Set(['connection-reset', 'timeout', 'cut-short']);
/** On a first page these mean a wrong URL; later, a server that is restarting or a network that dropped. */
const PASSING_MID_WALK = new Set(['connection-refused', 'unknown-host', 'unreachable']);

export interface RetryRules {
  retries: number;
  midWalk: boolean;
  /** A first request that is not a GET may have changed something, so it is repeated only if it was plainly refused. */
  repeat: 'always' | 'if-refused' | 'never';
}

/** The wait before another attempt, or undefined when the fault stands. */
export function planRetry(
  fault: Fault,
  head: ResponseHead | undefined,
  past: readonly Retry[],
  rules: RetryRules,
): Retry | undefined {
  if (rules.repeat === 'never') return undefined;
  const cause = fault.code === 'http-error' ? `status ${head?.status}` : fault.code.replaceAll('-', ' ');

  if (head && isRateLimited(head.status, head.headers)) {
    const waits = past.filter(({ rateLimited }) => rateLimited).length;
    const told = retryAfter(head.headers) ?? resetAfter(head.headers);
    if (waits >= (told === undefined ? rules.retries : MAX_RATE_LIMIT_WAITS)) return undefined;
    return { cause, rateLimited: true, waitedMs: Math.max(told ?? backoff(waits + 2), BACKOFF_MS / 5) };
  }

  const attempts = past.filter(({ rateLimited }) => !rateLimited);
  const passing =
    fault.code === 'http-error'
      ? PASSING_STATUSES.has(head?.status ?? 0)
      : PASSING_FAULTS.has(fault.code) || (rules.midWalk && PASSING_MID_WALK.has(fault.code));
  // Each time-out has already cost a long wait, so one page gets one more chance at it.
  const timedOutTwice = fault.code === 'timeout' && attempts.some((retry) => retry.cause === cause);
  if (!passing || timedOutTwice || rules.repeat !== 'always' || attempts.length >= rules.retries)
    return undefined;
  return {
    cause,
    rateLimited: false,
    waitedMs: (head && retryAfter(head.headers)) ?? backoff(attempts.length),
  };
}

function backoff(attempt: number): number {
  return Math.min(30_000, BACKOFF_MS * 2 ** attempt) * (0.5 + Math.random() / 2);
}
