import { PagewalkError } from '../base/errors';
import { type Header, checkedHeader, isToken, withHeaders } from '../base/headers';
import type { PageRequest } from '../base/page-request';
import { decoded } from '../base/query';
import { addressOf, endpointUrl } from '../base/url';
import { parsePath } from '../json/path';
import { presetNamed, presetOf } from '../presets/presets';
import { checkPagination } from '../strategies/options';
import type { Auth, WalkRequest } from './request';

export interface PreparedRequest {
  first: PageRequest;
  /** The user's headers, with the one that their auth stands for. */
  headers: Header[];
}

/** Checks all that can be checked before anything is sent. */
export function prepare(request: WalkRequest): PreparedRequest {
  const url = endpointUrl(request.url);
  const method = request.method.trim().toUpperCase();
  if (!isToken(method) || method === 'CONNECT') {
    throw new PagewalkError(
      'bad-method',
      `"${request.method}" is not a method that can be sent. Use GET or POST.`,
    );
  }
  if (request.preset) presetNamed(request.preset);
  const preset = presetOf(request);
  if (preset?.readOnly && method !== 'GET' && method !== 'HEAD') {
    throw new PagewalkError(
      'bad-method',
      `Pagewalk only reads from ${preset.title}, so it does not send ${method} there. Use GET.`,
    );
  }
  for (const path of [request.items, request.id]) if (path) parsePath(path);
  if (request.total && !request.total.startsWith('header:')) parsePath(request.total);
  checkPagination(request.pagination);

  const typed = request.headers.filter(({ name, value }) => (name + value).trim() !== '').map(checkedHeader);
  const headers = withHeaders(withHeaders(authHeaders(userOf(url)), typed), authHeaders(request.auth));
  return { first: { method, url: addressOf(url), headers: [], body: request.body || undefined }, headers };
}

/** The header that `auth` stands for; none while its secret is still blank. */
export function authHeaders(auth: Auth | undefined): Header[] {
  if (!auth) return [];
  if (auth.type === 'basic') {
    const pair = Buffer.from(`${auth.username}:${auth.password}`).toString('base64');
    return auth.username || auth.password ? [{ name: 'Authorization', value: `Basic ${pair}` }] : [];
  }
  const token = auth.token.trim();
  if (token === '') return [];
  if (auth.type === 'api-key') return [checkedHeader({ name: auth.header || 'X-Api-Key', value: token })];
  const scheme = auth.type === 'bearer' ? 'Bearer' : 'Token';
  // A token is often copied with its scheme.
  return [
    checkedHeader({ name: 'Authorization', value: `${scheme} ${token.replace(/^(bearer|token)\s+/i, '')}` }),
  ];
}

function userOf(url: string): Auth {
  const { username, password } = new URL(url);
  return { type: 'basic', username: decoded(username), password: decoded(password) };
}
