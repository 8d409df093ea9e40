import type { WireRequest } from '../http/transport';
import { type StaticAuth, staticAuthorizer } from './static';

export type Auth = StaticAuth;

/** Adds the credentials to each attempt at a request. It sees only requests that may carry them. */
export interface Authorizer {
  authorize(request: WireRequest, signal: AbortSignal): WireRequest | Promise<WireRequest>;
}

export function authorizerFor(auth: Auth | undefined): Authorizer {
  return staticAuthorizer(auth);
}
