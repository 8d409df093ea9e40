import { type Header, checkedHeader, withHeaders } from '../base/headers';
import type { Auth, Authorizer } from './auth';

/** Credentials that are the same header on every request. */
export type StaticAuth =
  | { type: 'bearer' | 'token'; token: string }
  | { type: 'basic'; username: string; password: string }
  | { type: 'api-key'; header: string; token: string };

export function staticAuthorizer(auth: StaticAuth | undefined): Authorizer {
  const headers = authHeaders(auth);
  return { authorize: (request) => ({ ...request, headers: withHeaders(request.headers, headers) }) };
}

/** The header that `auth` stands for; none while its secret is still blank. */
export function authHeaders(auth: Auth | undefined): Header[] {
  if (!auth || auth.type === 'oauth2' || auth.type === 'login' || auth.type === 'aws') return [];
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
