import { LINK, type LinkReading, REL } from '../loop/link-reading';
import type { Loop } from '../loop/loop';
import { text } from './quoting';

/** Every function that a script may call, by name. It gets only those that it does call. */
export function functionsFor({ link, isForeign }: Loop, options: readonly string[]): Record<string, string> {
  return { ...FIXED, send: send(isForeign, options), ...(link && { next_link: nextLink(link) }) };
}

function nextLink({ header, rel, declined, isPlain }: LinkReading): string {
  if (isPlain) return `def next_link(response):\n    return response.links.get(${text(rel)}, {}).get("url")`;
  return `def next_link(response):
    header = response.headers.get(${text(header)}, "")
    for target, parameters in re.findall(r'${LINK}', header):
        rel = re.search(r'''${REL}''', parameters.lower())
        if rel and ${text(rel)} in rel[1].split()${declined ? ` and not re.search(r'${declined}', parameters.lower())` : ''}:
            return target.strip()`;
}

function send(isForeign: string, options: readonly string[]): string {
  return `def send(session, method, url, headers, **body):
    """Follows redirects itself, so that the headers and the body never reach another origin."""
    for _ in range(11):
        if ${isForeign}:
            headers, body = {}, {}
        response = session.request(
            method, url, headers=headers, allow_redirects=False, ${options.join(', ')}, **body
        )
        if not response.is_redirect:
            return response
        if response.status_code == 303 or (response.status_code < 303 and method == "POST"):
            method, body = "GET", {}
        url = urljoin(url, response.headers["Location"])
    raise RuntimeError("Too many redirects.")`;
}

const FIXED = {
  origin: `def origin(url):
    scheme, host = urlsplit(url.lower())[:2]
    return scheme + "://" + host.removesuffix(":443" if scheme == "https" else ":80")`,

  dig: `def dig(value, *keys, default=None):
    try:
        for key in keys:
            value = value[key]
    except (LookupError, TypeError):
        return default
    return value`,

  to_count: `def to_count(value):
    """Reads "319", and the total of a range such as "0-24/319"."""
    return int(float(str(value).split("/")[-1]))`,

  to_flag: String.raw`def to_flag(value):
    """True or False, or None where the server does not say."""
    if re.fullmatch(r"true|yes|y|[1-9]\d*", str(value).lower()):
        return True
    if re.fullmatch(r"false|no|n|0", str(value).lower()):
        return False`,

  to_list: `def to_list(value):
    """A lone item comes without a list around it."""
    if value is None:
        return []
    return value if isinstance(value, list) else [value]`,

  unbracketed: `def unbracketed(link):
    return link.strip("<>")`,

  under_base: `def under_base(link, base):
    """The links leave out the path of the base URL."""
    prefix = urlsplit(base or "").path.rstrip("/")
    return prefix + link if link.startswith("/") and not link.startswith(prefix + "/") else link`,

  at_home: `def at_home(url):
    """The links name another origin, but are meant for ours."""
    return urlunsplit(urlsplit(START_URL)[:2] + urlsplit(url)[2:])`,

  with_carried: `def with_carried(url, names):
    """Puts back parameters of the first request that a link leaves out."""
    link = urlsplit(url)
    present = dict(parse_qsl(link.query, keep_blank_values=True))
    first = parse_qsl(urlsplit(START_URL).query, keep_blank_values=True)
    missing = urlencode([(name, value) for name, value in first if name in names and name not in present])
    return link._replace(query="&".join(filter(None, [link.query, missing]))).geturl()`,

  with_parameter: `def with_parameter(url, pair):
    """Sets one "name=value", and leaves the others as they were written."""
    address, _, query = url.partition("?")
    others = [other for other in query.split("&") if other and other.split("=")[0] != pair.split("=")[0]]
    return address + "?" + "&".join([*others, pair])`,

  verbatim: `def verbatim(url):
    """requests rewrites escapes such as %7E, which breaks a signed link. This hook puts the URL back."""

    def restore(request):
        request.url = url
        return request

    return restore`,
};
