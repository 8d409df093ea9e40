import { PagewalkError } from './errors';
import { resolveUrl } from './resolve-url';

const WRAPPERS = ['""', "''", '``', '<>', '“”', '‘’'];
const LOCAL_HOST = /^(?:[^/?#]*@)?(?:(?:[\w-]+\.)*localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\])(?:$|[:/?#])/i;

/** Takes off the spaces and quotes that come along when a URL is copied, and adds a scheme where there is none. */
export function tidyUrl(typed: string): string {
  let url = typed.replace(/[\u200b-\u200d\ufeff]/g, '').trim();
  while (url.length > 1 && WRAPPERS.includes(url[0] + url.slice(-1))) url = url.slice(1, -1).trim();
  url = url.replace(/\s*[\r\n]\s*/g, '');
  const hasScheme = /^(?:[a-z][a-z\d+.-]*:\/|(?:mailto|data|javascript|urn):|\{\{)/i.test(url);
  if (hasScheme || url === '' || /^\/(?!\/)/.test(url)) return url;
  url = url.replace(/^\/\//, '');
  return `${LOCAL_HOST.test(url) ? 'http' : 'https'}://${url}`;
}

/** The absolute http(s) URL that the user meant. The errors never quote it, as it may hold a key. */
export function endpointUrl(typed: string): string {
  const url = tidyUrl(typed);
  if (url === '')
    throw new PagewalkError(
      'bad-url',
      'Enter the URL of an endpoint, such as https://api.example.com/items.',
    );
  const scheme = /^[a-z][a-z\d+.-]*(?=:)/i.exec(url)?.[0].toLowerCase();
  if (scheme && scheme !== 'http' && scheme !== 'https') {
    throw new PagewalkError(
      'bad-url',
      `The URL begins with "${scheme}:". Only http and https URLs can be fetched.`,
    );
  }
  const resolved = resolveUrl(url);
  if (resolved && isHttp(resolved)) return resolved;
  throw new PagewalkError(
    'bad-url',
    `The URL is not valid: ${flawOf(url)}. Write it like https://api.example.com/items.`,
  );
}

function flawOf(url: string): string {
  const host = /^\w+:\/+(?:[^/?#]*@)?([^/?#]*)/.exec(url)?.[1];
  if (!host) return 'it has no host';
  if (/\s/.test(host)) return 'its host holds a space';
  return /:[^\]]*$/.test(host)
    ? 'its port is not a number from 0 to 65535'
    : 'its host is not a valid name or address';
}

export function isHttp(url: string): boolean {
  return isAtLastOrigin(url) || (/^https?:\/\//i.test(url) && URL.canParse(url));
}

/** A walk asks about the same origin a dozen times a page, and parsing a URL is slow. */
let lastOrigin = 'http://localhost';

function isAtLastOrigin(url: string): boolean {
  return url[lastOrigin.length] === '/' && url.startsWith(lastOrigin);
}

export function originOf(url: string): string {
  if (isAtLastOrigin(url)) return lastOrigin;
  const { origin } = new URL(url);
  if (origin.startsWith('http')) lastOrigin = origin;
  return origin;
}

/** The path and query, as they go on the request line. */
export function targetOf(url: string): string {
  const target = url.replace(/^[^/]*\/\/[^/?#]*/, '').split('#', 1)[0];
  return target.startsWith('/') ? target : `/${target}`;
}

/** `url` as it is really requested: with no fragment and no `user:password@`. */
export function addressOf(url: string): string {
  return originOf(url) + targetOf(url);
}
