import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { afterTest } from './cleanup';

export interface Received {
  method: string;
  /** The path and query, exactly as they stood on the request line. */
  url: string;
  path: string;
  query: URLSearchParams;
  headers: http.IncomingHttpHeaders;
  body: string;
  /** The origin of the server that received it. */
  origin: string;
}

export interface Reply {
  status?: number;
  /** Content-Type is application/json unless it is named here. An undefined value is left out. */
  headers?: http.OutgoingHttpHeaders;
  /** A string or a Buffer is sent as it is; anything else as JSON. */
  body?: unknown;
}

/** A handler that returns nothing answers through `response`, or never. */
export type Handler = (
  request: Received,
  response: http.ServerResponse,
) => Reply | void | Promise<Reply | void>;

export interface TestServer {
  /** The origin, with no slash after it. */
  url: string;
  requests: Received[];
  close(): Promise<void>;
}

/** Serves `handler` on loopback until the test ends; over https if `tls` is given. */
export async function serve(handler: Handler, tls?: https.ServerOptions): Promise<TestServer> {
  const requests: Received[] = [];
  const server = tls ? https.createServer(tls) : http.createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`;

  server.on('request', async (incoming: http.IncomingMessage, response: http.ServerResponse) => {
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const { method = '', url = '', headers } = incoming;
    const [path] = url.split('?', 1);
    const query = new URLSearchParams(url.slice(path.length));
    const request = { method, url, path, query, headers, body: body.toString(), origin };
    requests.push(request);
    const reply = await handler(request, response);
    if (reply) send(reply, response);
  });

  const close = (): Promise<void> =>
    new Promise((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  afterTest(close);
  return { url: origin, requests, close };
}

function send({ status = 200, headers = {}, body = '' }: Reply, response: http.ServerResponse): void {
  response.statusCode = status;
  response.setHeader('content-type', 'application/json');
  for (const [name, value] of Object.entries(headers)) {
    if (value === undefined) response.removeHeader(name);
    else response.setHeader(name, value);
  }
  response.end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
}

/** A loopback URL on which nothing listens. */
export async function closedPort(): Promise<string> {
  const server = await serve(() => ({}));
  await server.close();
  return server.url;
}

/** `{ id: 1 }` to `{ id: count }`. */
export function numbered(count: number): { id: number }[] {
  return Array.from({ length: count }, (_, index) => ({ id: index + 1 }));
}

/** Serves `items` by `?page=N`, with the Link relations that GitHub sends. */
export function linkedPages(items: readonly unknown[], size: number): (request: Received) => Reply {
  const last = Math.max(1, Math.ceil(items.length / size));
  return ({ origin, path, query }) => {
    const page = Number(query.get('page') ?? 1);
    const relations = {
      ...(page > 1 && { first: 1, prev: page - 1 }),
      ...(page < last && { next: page + 1, last }),
    };
    const links = Object.entries(relations).map(([rel, to]) => `<${origin}${path}?page=${to}>; rel="${rel}"`);
    return {
      headers: { link: links.join(', ') || undefined },
      body: items.slice((page - 1) * size, page * size),
    };
  };
}

/** Serves each reply at `?page=N`, and links each but the last to the one after it. */
export function chain(...replies: Reply[]): (request: Received) => Reply {
  return ({ query }) => {
    const page = Number(query.get('page') ?? 1);
    const link = page < replies.length ? `<?page=${page + 1}>; rel="next"` : undefined;
    return { ...replies[page - 1], headers: { link, ...replies[page - 1].headers } };
  };
}
