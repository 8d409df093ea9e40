import { BlockList, isIP } from 'node:net';
import { PagewalkError } from '../base/errors';
import { decoded } from '../base/query';
import { setting } from '../base/remedy';

export interface ProxySettings {
  /** The editor's `http.proxy`, which wins over the variables. */
  url?: string;
  /** Hosts to reach directly, beside those of NO_PROXY. */
  noProxy?: readonly string[];
  /** False turns off certificate checks for requests that go through a proxy. */
  strictSsl?: boolean;
  env?: Readonly<Record<string, string | undefined>>;
}

/** The proxy through which `url` is reached, if any. */
export function proxyFor(url: string, settings: ProxySettings = {}): string | undefined {
  const variable = (name: string): string | undefined =>
    settings.env?.[name] || settings.env?.[name.toUpperCase()];
  const target = new URL(url);
  const proxy = (
    settings.url ||
    (target.protocol === 'https:' && variable('https_proxy')) ||
    variable('http_proxy') ||
    variable('all_proxy')
  )?.trim();
  if (!proxy) return undefined;
  const exceptions = [...(settings.noProxy ?? []), ...(variable('no_proxy') ?? '').split(/[\s,]+/)];
  if (exceptions.some((entry) => excepts(entry.trim().toLowerCase(), target))) return undefined;

  const address = proxy.includes('://') ? proxy : `http://${proxy}`;
  if (URL.canParse(address) && /^(https?|socks5?):/i.test(address)) return address;
  throw new PagewalkError(
    'bad-proxy',
    'The proxy is not an http, https or socks5 URL. It may come from HTTPS_PROXY or HTTP_PROXY.',
    setting('proxy'),
  );
}

/** undici's own reading of the URL drops a login that has no password, and throws on a bare "%". */
export function proxyAuthorization(proxy: string): string | undefined {
  const { username, password } = new URL(proxy);
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${decoded(username)}:${decoded(password)}`).toString('base64')}`;
}

function excepts(entry: string, target: URL): boolean {
  const host = target.hostname.replace(/^\[|\]$/g, '');
  if (entry === '*' || entry === host) return true;

  const range = /^(.+)\/(\d+)$/.exec(entry);
  if (range) {
    const family = isIP(range[1]);
    if (family === 0 || family !== isIP(host) || Number(range[2]) > (family === 4 ? 32 : 128)) return false;
    const block = new BlockList();
    block.addSubnet(range[1], Number(range[2]), family === 4 ? 'ipv4' : 'ipv6');
    return block.check(host, family === 4 ? 'ipv4' : 'ipv6');
  }

  const [, name, port] = /^(?:\*?\.)?(.*?)(?::(\d+))?$/s.exec(entry) ?? [];
  if (port && port !== (target.port || (target.protocol === 'https:' ? '443' : '80'))) return false;
  return name !== '' && (target.hostname === name || target.hostname.endsWith(`.${name}`));
}
