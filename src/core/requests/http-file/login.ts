import type { LoginAuth } from '../../auth/login';
import { percentEncoded } from '../../base/encodings';
import type { PagewalkError } from '../../base/errors';
import type { WalkRequest } from '../request';
import { aroundPlaceholders } from '../variables/placeholder';

type Fault = (message: string) => PagewalkError;

/** As in `{{login.response.body.$.token}}`. */
export const RESPONSE_VALUE = /\{\{([\p{L}\w-]+)\.response\.(body|headers)\.([^{}]+)\}\}/u;

/** `request` with `login` auth in place of the header that takes a value from a named request's response. */
export function withLogin(
  request: WalkRequest,
  requestNamed: (name: string) => WalkRequest,
  fault: Fault,
): WalkRequest {
  const [, name] = RESPONSE_VALUE.exec(JSON.stringify(request)) ?? [];
  if (!name) return request;
  const header = request.headers.find(({ value }) => RESPONSE_VALUE.test(value));
  const match = header && RESPONSE_VALUE.exec(header.value);
  const rest = { ...request, headers: request.headers.filter((other) => other !== header) };
  if (
    !match ||
    match.index + match[0].length < header.value.length ||
    RESPONSE_VALUE.test(JSON.stringify(rest))
  )
    throw fault(
      `A value from the request ${name} can stand only at the end of one header, as in "Authorization: Bearer {{…}}".`,
    );
  if (request.auth)
    throw fault(`A value from the request ${name} cannot be used together with Basic or AWS auth.`);

  const login = requestNamed(name);
  if (RESPONSE_VALUE.test(JSON.stringify(login)))
    throw fault(
      `The request ${name} takes a value from a response itself. Only one request can run before the first page.`,
    );
  const auth: LoginAuth = {
    type: 'login',
    request: {
      method: login.method,
      url: urlWithAuth(login, name, fault),
      headers: Object.fromEntries(login.headers.map(({ name, value }) => [name, value])),
      ...(login.body && { body: login.body }),
    },
    tokenPath: match[2] === 'headers' ? `header:${match[3]}` : bodyPath(match[3], fault),
    header: header.name,
    prefix: header.value.slice(0, match.index),
  };
  return { ...rest, auth };
}

function bodyPath(written: string, fault: Fault): string {
  if (written === '*') return '$';
  if (/^\/|\.\.|\[\?/.test(written))
    throw fault(
      'A value from a response needs a plain JSON path, such as $.data.token. XPath and filters are not read.',
    );
  return written;
}

/** A login takes its Basic auth from its URL. */
function urlWithAuth({ url, auth }: WalkRequest, name: string, fault: Fault): string {
  if (!auth) return url;
  if (auth.type !== 'basic' || !/^https?:\/\//i.test(url))
    throw fault(
      `The request ${name} can sign in only with its own headers, or with Basic auth and a URL that begins with http.`,
    );
  const user = [auth.username, auth.password]
    .map((part) => aroundPlaceholders(part, percentEncoded))
    .join(':');
  return url.replace('//', () => `//${user}@`);
}
