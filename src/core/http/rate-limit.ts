import { type Header, headerValue } from './headers';

export interface Quota {
  remaining: number;
  limit?: number;
}

/** The quota in the X-RateLimit, X-Rate-Limit and RateLimit spellings, or in the one `RateLimit` field. */
export function quotaOf(headers: readonly Header[]): Quota | undefined {
  const remaining = parseFloat(field(headers, 'remaining', 'remaining|r') ?? '');
  const limit = parseFloat(field(headers, 'limit', 'limit') ?? '');
  return Number.isNaN(remaining) ? undefined : { remaining, limit: Number.isNaN(limit) ? undefined : limit };
}

/** A 403 is a rate limit only when its headers say so; otherwise it is a refusal. */
export function isRateLimited(status: number, headers: readonly Header[]): boolean {
  if (status !== 403) return status === 429;
  return headerValue(headers, 'retry-after') !== undefined || quotaOf(headers)?.remaining === 0;
}

/** The wait in milliseconds that Retry-After asks for. */
export function retryAfter(headers: readonly Header[]): number | undefined {
  const ms = headerValue(headers, 'retry-after-ms') ?? headerValue(headers, 'x-ms-retry-after-ms');
  return ms && Number(ms) >= 0 ? Number(ms) : waitUntil(headerValue(headers, 'retry-after'), headers);
}

/** The wait in milliseconds until the quota is reset. */
export function resetAfter(headers: readonly Header[]): number | undefined {
  return waitUntil(
    field(headers, 'reset-after', 'reset|t') ?? field(headers, 'reset(-.+)?', 'reset'),
    headers,
  );
}

function field(headers: readonly Header[], suffix: string, keys: string): string | undefined {
  const name = new RegExp(`^(x-)?(\\w+-)?rate-?limit-(\\w+-)?${suffix}$`, 'i');
  const separate = headers.find((header) => name.test(header.name))?.value;
  return (
    separate ?? new RegExp(`\\b(?:${keys})=([\\d.]+)`).exec(headerValue(headers, 'ratelimit') ?? '')?.[1]
  );
}

/** Reads seconds, a span such as `1m30s`, a Unix time in seconds or milliseconds, or a date. */
function waitUntil(value: string | undefined, headers: readonly Header[]): number | undefined {
  if (!value) return undefined;
  const span = /^(?=\d)(?:(\d+)h)?(?:(\d+)m(?!s))?(?:([\d.]+)s)?(?:(\d+)ms)?$/.exec(value);
  if (span)
    return [3_600_000, 60_000, 1000, 1].reduce(
      (sum, unit, index) => sum + unit * Number(span[index + 1] ?? 0),
      0,
    );

  const number = Number(value);
  if (number < 1e9) return Math.max(0, number * 1000);
  const moment = Number.isNaN(number) ? Date.parse(value) : number < 1e12 ? number * 1000 : number;
  // A moment is read on the server's clock, in case ours differs. Date has whole seconds, which errs on the long side.
  const now = Date.parse(headerValue(headers, 'date') ?? '') || Date.now();
  return Number.isNaN(moment) ? undefined : Math.max(0, moment - now);
}
