const SCHEME = /^[a-z][a-z\d+.-]*:/i;

/** Far past what DNS allows. Punycode takes quadratic time, so such a host is refused before it is converted. */
const OVERLONG_HOST = /^\/\/(?![^/]*@)[^/]{1024}|^\/\/[^/]*@[^/@]{1024}/;

interface UrlParts {
  /** Scheme, authority and path. */
  head: string;
  /** With its "?"; empty when there is none. */
  query: string;
  /** With its "#"; empty when there is none. */
  fragment: string;
}

/** Cuts a URL or reference into parts, changing none of them. */
export function splitUrl(url: string): UrlParts {
  const [, head = '', query = '', fragment = ''] = /^([^?#]*)([^#]*)([^]*)$/.exec(url) ?? [];
  return { head, query, fragment };
}

/**
 * Resolves a reference by RFC 3986, or gives undefined if that makes no valid URL. The query is kept away from
 * `URL`, which would re-encode it and so break a signed link; only what cannot be sent at all is encoded.
 */
export function resolveUrl(reference: string, base?: string): string | undefined {
  const text = reference.trim();
  const scheme = SCHEME.exec(text)?.[0].toLowerCase();
  if (scheme && scheme !== 'http:' && scheme !== 'https:') return text;

  const { head, query, fragment } = splitUrl(text);
  const from = base === undefined ? undefined : splitUrl(base.trim());
  const rest = head.slice(scheme?.length);
  const hasHost = rest.startsWith('//');
  // `URL` would invent a host from the path of "https:///a" or "https:/a".
  if (rest.startsWith('///') || (scheme && !hasHost && !from?.head.toLowerCase().startsWith(scheme)))
    return undefined;
  if (hasHost && OVERLONG_HOST.test(rest)) return undefined;
  try {
    const url = new URL(encodeHead(head), scheme && hasHost ? undefined : from && encodeHead(from.head));
    return url.href + encodeUnsendable((query || (rest ? '' : (from?.query ?? ''))) + fragment);
  } catch {
    return undefined;
  }
}

/** Whether a reference can be followed, now or once there is a base for it. */
export function isResolvable(reference: string, base?: string): boolean {
  return resolveUrl(reference, base ?? 'https://base.invalid/') !== undefined;
}

/** `URL` reads a backslash as a slash, which would let the path "/\host" change the host. */
function encodeHead(head: string): string {
  return encodeUnsendable(head).replaceAll('\\', '%5C');
}

function encodeUnsendable(text: string): string {
  // Half a surrogate pair has no UTF-8 form, and would make encodeURIComponent throw.
  return text.replace(/\p{Surrogate}/gu, '\ufffd').replace(/[^!-~]+/g, encodeURIComponent);
}
