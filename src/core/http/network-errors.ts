import type { Code } from '../base/codes';
import { PagewalkError, codeOf, messageOf } from '../base/errors';
import type { Limits } from '../base/limits';
import { type Remedy, raising, setting } from '../base/remedy';
import type { Transport } from './transport';

interface Cause {
  matches: RegExp;
  code: Code;
  remedies?: Remedy[];
  explain: (host: string, detail: string, limits: Limits) => string;
  /** Whether a proxy could be the cause or the cure. */
  routing?: true;
  /** Whether it befalls the machine that is connected to, which is the proxy where there is one. */
  firstHop?: true;
}

const causes: readonly Cause[] = [
  {
    matches: /^ECONNREFUSED/,
    code: 'connection-refused',
    explain: (host) => `${host} refused the connection. Check the port, and that the server is running.`,
    routing: true,
    firstHop: true,
  },
  {
    matches: /^(ENOTFOUND|EAI_)/,
    code: 'unknown-host',
    explain: (host) => `The host ${host} was not found. Check its spelling, and your network or VPN.`,
    routing: true,
    firstHop: true,
  },
  {
    matches: /^(EHOSTUNREACH|ENETUNREACH|ENETDOWN|EADDRNOTAVAIL)/,
    code: 'unreachable',
    explain: (host) => `There is no route to ${host}. Check your network or VPN.`,
    routing: true,
    firstHop: true,
  },
  {
    matches: /^(ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)/,
    code: 'timeout',
    explain: (host) => `Connecting to ${host} timed out.`,
    remedies: raising('timeoutSeconds'),
    routing: true,
  },
  {
    matches: /Proxy response \(50[0234]\)/,
    code: 'unreachable',
    explain: (host, detail) => `The proxy could not reach ${host}: it answered ${/\d+/.exec(detail)?.[0]}.`,
    routing: true,
  },
  {
    matches: /Proxy response|Proxy Authentication|^UND_ERR_PRX/,
    code: 'proxy',
    explain: (host, detail) =>
      /407/.test(detail)
        ? 'The proxy asks for a login (407). Put user:password@ in its URL.'
        : `The proxy did not connect to ${host}: ${detail}.`,
    routing: true,
  },
  {
    matches: /WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|wrong version number/,
    code: 'tls',
    explain: (host) => `${host} does not speak TLS on this port. Try http:// in place of https://.`,
  },
  {
    matches: /^\w*ALERT_(CERTIFICATE_REQUIRED|BAD_CERTIFICATE|UNKNOWN_CA|HANDSHAKE_FAILURE)/,
    code: 'tls',
    explain: (host) =>
      `${host} refused the TLS handshake, most likely for want of a client certificate that it accepts.`,
    remedies: setting('client-certificate'),
  },
  {
    matches: /^\w*(CERT|UNABLE_TO_(VERIFY|GET_ISSUER))/,
    code: 'tls',
    explain: (host, detail) => `The TLS certificate of ${host} is not trusted: ${detail.split(/[;:]/)[0]}.`,
    remedies: setting('ca'),
    routing: true,
  },
  {
    matches: /^(ERR_SSL|ERR_TLS|EPROTO)/,
    code: 'tls',
    explain: (host, detail) => `The TLS handshake with ${host} failed: ${detail}.`,
  },
  {
    matches: /^(UND_ERR_HEADERS_OVERFLOW|HPE_HEADER_OVERFLOW)/,
    code: 'headers-too-large',
    explain: (_host, _detail, limits) => headersTooLarge(limits).message,
    remedies: raising('maxHeaderKilobytes'),
  },
  {
    matches:
      /^(ECONNRESET|ECONNABORTED|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH|HPE_INVALID_EOF)|Invalid EOF/,
    code: 'connection-reset',
    explain: (host) => `${host} closed the connection before the response was whole.`,
  },
  {
    matches: /^HPE_|HTTP\/1.1 protocol/,
    code: 'not-http',
    explain: (host) => `${host} did not answer in valid HTTP. Check the port, and whether it needs https://.`,
  },
];

export function headersTooLarge(limits: Limits): PagewalkError {
  return new PagewalkError(
    'headers-too-large',
    `The response headers are larger than the limit of ${limits.maxHeaderKilobytes} kB.`,
    raising('maxHeaderKilobytes'),
  );
}

/** Turns what a socket threw into its cause and a next step. Only the host is named, as a URL may hold a key. */
export function networkError(
  error: unknown,
  url: string,
  limits: Limits,
  transport: Transport,
): PagewalkError {
  if (error instanceof PagewalkError) return error;
  let root = error;
  while (root instanceof Error && root.cause instanceof Error) root = root.cause;
  const detail = messageOf(root).trim();
  const cause = causes.find(({ matches }) => matches.test(`${codeOf(root)} ${detail}`));
  const host = (cause?.firstHop && transport.proxyHost?.(url)) || new URL(url).host;
  const message = cause?.explain(host, detail, limits) ?? `The request to ${host} failed: ${detail}.`;
  return new PagewalkError(
    cause?.code ?? 'network',
    `${message} ${!cause || cause.routing ? transport.connectionAdvice(url) : ''}`.trim(),
    cause?.remedies,
  );
}
