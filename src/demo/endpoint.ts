export interface DemoRequest {
  /** Absolute, on the demo's own origin. */
  url: URL;
  body: string;
}

export interface DemoResponse {
  status: number;
  headers?: Record<string, string>;
  /** JSON text, so that a handler can write numbers that a double cannot hold. */
  body: string;
}

export interface DemoEndpoint {
  title: string;
  description: string;
  /** With a good query to start from. */
  path: string;
  /** GET when absent. */
  method?: string;
  /** A good request body to start from. */
  body?: string;
  handler(request: DemoRequest): DemoResponse;
}

export function failure(status: number, detail: string): DemoResponse {
  return { status, body: JSON.stringify({ detail }) };
}

/** A count from the query, with the fallback for anything else, as the imitated APIs do. */
export function countParameter(url: URL, name: string, fallback: number, max: number): number {
  const count = Number(url.searchParams.get(name));
  return Number.isInteger(count) && count > 0 ? Math.min(count, max) : fallback;
}

/** A link-value for this URL with one parameter changed. */
export function linkTo(url: URL, rel: string, name: string, value: string): string {
  const target = new URL(url);
  target.searchParams.set(name, value);
  target.searchParams.sort();
  return `<${target.href}>; rel="${rel}"`;
}
