import { withHeaders } from '../base/headers';
import { isPublicHeader } from '../base/secret-names';
import { originOf } from '../base/url';
import type { WalkRequest } from '../requests/request';
import type { Page } from '../walk/page';
import type { WalkRecord } from '../walk/record';
import { markedRequest } from './request/later-page';
import { type Encoding, type Slot, encoders } from './request/slots';
import { templateOf, withContentType } from './request/template';

const SPELLINGS: Record<Exclude<Encoding, 'none'>, string> = {
  percent: 'percent-encoded',
  path: 'percent-encoded',
  json: 'escaped for JSON',
  xml: 'escaped for XML',
};

export function curlCommand(form: WalkRequest, walk: WalkRecord, page: Page): string {
  const template = templateOf(form, walk);
  const { method, url, ...request } = markedRequest(page.request, template, walk);
  const trusted =
    originOf(page.request.url) === originOf(template.sent.url) || page.head?.anonymous === false;
  const body = trusted ? request.body : undefined;
  const headers = trusted
    ? withHeaders(withContentType(template.headers, page.request.body), request.headers)
    : [];
  const { insecure, ca, cert, key, passphrase } = template.tls;

  const needed = new Set<string>();
  const word = (text: string): string =>
    template.slots
      .parts(text)
      .map((part) => (typeof part === 'string' ? quoted(part) : `"$${variableFor(part, needed)}"`))
      .join('');
  const option = (name: string, value: string | false | undefined): string | false =>
    value ? `${name} ${word(value)}` : false;
  // curl takes every header but Authorization along to wherever a redirect leads, and the body too.
  const mayFollow =
    !body && headers.every(({ name }) => isPublicHeader(name) || /^authorization$/i.test(name));

  const lines = [
    `curl ${word(url)}`,
    /[[\]{}]/.test(page.request.url) && '--globoff',
    mayFollow && Boolean(page.head?.redirects.length) && '--location',
    method === 'HEAD' ? '--head' : option('--request', method !== (body ? 'POST' : 'GET') && method),
    ...headers.map(({ name, value }) => option('--header', value === '' ? `${name};` : `${name}: ${value}`)),
    option('--user', trusted && template.basic),
    option('--data-raw', body),
    insecure && '--insecure',
    option('--cacert', ca),
    option('--cert', trusted && cert?.replaceAll(':', '\\:')),
    /\.(pfx|p12)$/i.test(cert ?? '') && trusted && '--cert-type P12',
    option('--key', trusted && key),
    option('--pass', trusted && passphrase),
  ];
  // On a line of its own, since an interactive zsh takes "#" for an argument. Last, so that the text can be imported.
  const comment = needed.size > 0 ? `# Set ${[...needed].join(', ')}.\n` : '';
  return `${lines.filter(Boolean).join(' \\\n  ')}\n${comment}`;
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** A shell cannot encode a value, so one that needs it is asked for in that spelling, under a name of its own. */
function variableFor({ code, variable, encoding = 'none' }: Slot, needed: Set<string>): string {
  const { name = code, value = '' } = variable ?? {};
  if (encoding === 'none' || encoders[encoding](value) === value) {
    needed.add(name);
    return name;
  }
  const own = `${name}_${encoding === 'json' || encoding === 'xml' ? encoding.toUpperCase() : 'ENCODED'}`;
  needed.add(`${own} to ${name} ${SPELLINGS[encoding]}`);
  return own;
}
