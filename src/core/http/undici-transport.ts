import type { Dispatcher } from 'undici';
import connect from 'undici/lib/api/api-connect.js';
import Agent from 'undici/lib/dispatcher/agent.js';
import Pool from 'undici/lib/dispatcher/pool.js';
import ProxyAgent from 'undici/lib/dispatcher/proxy-agent.js';
import type { Header } from '../base/headers';
import type { Limits } from '../base/limits';
import { originOf, targetOf } from '../base/url';
import { type ProxySettings, proxyAuthorization, proxyFor } from './proxy';
import { type TlsOptions, tlsSettings } from './tls';
import { type Receiver, type Transport, type WireRequest, headerText } from './transport';

export interface NetworkOptions {
  proxy?: ProxySettings;
  tls?: TlsOptions;
  /** Added to the message of every connection error. */
  advice?: string;
}

export class UndiciTransport implements Transport {
  readonly decompresses = false;
  private readonly dispatchers = new Map<string, Dispatcher>();

  constructor(
    private readonly limits: Limits,
    private readonly network: NetworkOptions = {},
  ) {}

  proxyHost(url: string): string | undefined {
    const proxy = proxyFor(url, this.network.proxy);
    return proxy && new URL(proxy).host;
  }

  connectionAdvice(url: string): string {
    const proxy = this.proxyHost(url);
    return `${proxy ? `Requests go through the proxy ${proxy}.` : ''} ${this.network.advice ?? ''}`.trim();
  }

  send(request: WireRequest, receiver: Receiver): () => void {
    let abandoned = false;
    let started: Dispatcher.DispatchController | undefined;
    const abort = (): void => started?.abort(new Error('The request was abandoned.'));
    this.dispatcherFor(request).dispatch(
      {
        origin: originOf(request.url),
        path: targetOf(request.url),
        method: request.method,
        headers: wireHeaders(request.headers),
        body: request.body,
      },
      {
        onRequestStart(controller) {
          started = controller;
          if (abandoned) abort();
        },
        onResponseStart: (controller, status, _headers, statusText) =>
          receiver.head(status, statusText ?? '', readHeaders(controller.rawHeaders as Buffer[])),
        onResponseData: (_controller, chunk) => receiver.data(chunk),
        onResponseEnd: () => receiver.end(),
        onResponseError: (_controller, error) => receiver.fail(error),
      },
    );
    return () => {
      abandoned = true;
      abort();
    };
  }

  close(): void {
    for (const dispatcher of this.dispatchers.values()) void dispatcher.destroy();
    this.dispatchers.clear();
  }

  private dispatcherFor({ url, trusted }: WireRequest): Dispatcher {
    const key = `${trusted} ${originOf(url)}`;
    let dispatcher = this.dispatchers.get(key);
    if (!dispatcher) this.dispatchers.set(key, (dispatcher = this.createDispatcher(url, trusted)));
    return dispatcher;
  }

  private createDispatcher(url: string, trusted: boolean): Dispatcher {
    const { tls = {}, proxy: proxySettings } = this.network;
    const proxy = proxyFor(url, proxySettings);
    // `receive` keeps the one idle timer, for every transport.
    const options = {
      maxHeaderSize: this.limits.maxHeaderKilobytes * 1024,
      headersTimeout: 0,
      bodyTimeout: 0,
    };
    const timeout = this.limits.timeoutSeconds * 1000;
    const lenient = proxy !== undefined && proxySettings?.strictSsl === false;
    const own = trusted ? tls : { ca: tls.ca };
    const toServer = { timeout, ...tlsSettings(url, { ...own, insecure: own.insecure || lenient }) };
    if (!proxy) return new Agent({ ...options, connect: toServer });

    return new ProxyAgent({
      ...options,
      uri: proxy,
      token: proxyAuthorization(proxy),
      proxyTunnel: false,
      requestTls: toServer,
      proxyTls: { timeout, ...tlsSettings(proxy, { ca: tls.ca, insecure: lenient }) },
      factory: (origin, inner) => new Pool(origin, { ...inner, ...options }),
      clientFactory: (origin, inner) => Object.assign(new Pool(origin, inner), { connect }),
    });
  }
}

/** undici writes header text as Latin-1, so other characters are handed to it as their UTF-8 bytes. */
function wireHeaders(headers: readonly Header[]): Record<string, string | string[]> {
  const lines = new Map<string, string[]>();
  for (const { name, value } of headers) {
    lines.set(name, [...(lines.get(name) ?? []), Buffer.from(value).toString('latin1')]);
  }
  return Object.fromEntries(
    [...lines].map(([name, values]) => [name, values.length === 1 ? values[0] : values]),
  );
}

function readHeaders(raw: readonly Buffer[]): Header[] {
  const headers: Header[] = [];
  for (let index = 0; index + 1 < raw.length; index += 2) {
    const value = raw[index + 1];
    headers.push({
      name: raw[index].toString('latin1'),
      value: headerText(value),
    });
  }
  return headers;
}
