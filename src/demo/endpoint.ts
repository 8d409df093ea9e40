export interface DemoRequest {
  /** Absolute, on the demo's own origin. */
  url: URL;
  body: string;
}

export interface DemoResponse {
  status: number;
  headers?: Record<string, string>;
  /** Text, so that a handler can write numbers that a double cannot hold. */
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
  /** The preset whose API it imitates. */
  preset?: string;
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

/** This URL with one parameter changed. */
export function urlWith(url: URL, name: string, value: string | number): string {
  const target = new URL(url);
  target.searchParams.set(name, String(value));
  target.searchParams.sort();
  return target.href;
}

/** A link-value for this URL with one parameter changed. */
export function linkTo(url: URL, rel: string, name: string, value: string | number): string {
  return `<${urlWith(url, name, value)}>; rel="${rel}"`;
}

export function success(body: unknown, headers?: Record<string, string>): DemoResponse {
  return { status: 200, headers, body: JSON.stringify(body) };
}

export interface NumberedPage<Row> {
  rows: Row[];
  page: number;
  perPage: number;
  last: number;
}

/** The rows that `page` and `per_page` ask for. */
export function numberedPage<Row>(url: URL, all: Row[]): NumberedPage<Row> {
  const perPage = countParameter(url, 'per_page', 25, 100);
  const page = countParameter(url, 'page', 1, Number.MAX_SAFE_INTEGER);
  return {
    rows: all.slice((page - 1) * perPage, page * perPage),
    page,
    perPage,
    last: Math.ceil(all.length / perPage),
  };
}
