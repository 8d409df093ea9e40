import { createHash } from 'node:crypto';
import { percentEncoded } from '../base/encodings';
import { checkedHeader } from '../base/headers';
import type { PageRequest } from '../base/page-request';
import { addressOf, endpointUrl, originOf } from '../base/url';
import type { Token, TokenSource } from './renewing';
import { signIn } from './sign-in';
import { authHeaders } from './static';
import { type TokenReply, type TokenServices, askForToken, lifetimeOf, tokenFault } from './token-request';

export const GRANTS = ['client_credentials', 'refresh_token', 'authorization_code'] as const;
export const CLIENT_AUTHS = ['basic', 'body', 'json'] as const;

export interface OAuth {
  type: 'oauth2';
  grant: (typeof GRANTS)[number];
  tokenUrl: string;
  clientId: string;
  clientSecret?: string;
  refreshToken?: string;
  authorizeUrl?: string;
  redirectUri?: string;
  scope?: string;
  /** Further parameters, such as `audience`. */
  params?: Record<string, string>;
  /** Where the server wants the client's id and secret. It is found out when it is not given. */
  clientAuth?: (typeof CLIENT_AUTHS)[number];
}

/** By a refresh token's name. Two walks must not spend the same one: that can revoke the grant. */
const turns = new Map<string, Promise<unknown>>();

export function oauthTokens(auth: OAuth, services: TokenServices): TokenSource {
  const endpoint = new TokenEndpoint(auth, services);
  const { grant, scope, params } = auth;
  if (grant === 'client_credentials')
    return async () => endpoint.tokenIn(await endpoint.ask({ grant_type: grant, scope, ...params }));

  const origin = originOf(endpoint.url);
  // A sign-in is kept for one API, so that a file cannot borrow it for another host.
  const identity = [
    endpoint.url,
    auth.clientId,
    ...(grant === 'refresh_token' ? [auth.refreshToken] : [scope, params, services.apiOrigin]),
  ];
  const name = `oauth_refresh_${createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 12)}`;
  let latest = grant === 'refresh_token' ? auth.refreshToken?.trim() : undefined;

  const renew: TokenSource = async (signal) => {
    latest = (await services.refreshTokens?.get(origin, name)) ?? latest;
    if (latest) services.learn(latest);
    let reply = latest
      ? await endpoint.ask({
          grant_type: 'refresh_token',
          refresh_token: latest,
          ...(grant === 'refresh_token' && { scope, ...params }),
        })
      : undefined;
    const needsUser =
      grant === 'authorization_code' && reply?.json?.get('error') !== undefined && reply.status < 500;
    if (!reply || needsUser)
      reply = await endpoint.ask({ grant_type: grant, ...(await signIn(auth, services, signal)) });
    const rotated = reply.json?.get('refresh_token');
    if (rotated?.type === 'string' && rotated.text && rotated.text !== latest) {
      services.learn((latest = rotated.text));
      await services.refreshTokens?.set(origin, name, latest);
    }
    return endpoint.tokenIn(reply);
  };
  return (signal) => {
    const token = (turns.get(name) ?? Promise.resolve()).then(() => renew(signal));
    turns.set(
      name,
      token.catch(() => {}),
    );
    return token;
  };
}

type Parameters = Record<string, string | undefined>;

/** A token URL, and the way in which it has taken the client's credentials. */
class TokenEndpoint {
  readonly url: string;
  private style: OAuth['clientAuth'];

  constructor(
    private readonly auth: OAuth,
    private readonly services: TokenServices,
  ) {
    this.url = addressOf(endpointUrl(auth.tokenUrl));
    this.style = auth.clientAuth;
  }

  async ask(parameters: Parameters): Promise<TokenReply> {
    let style = this.style ?? (this.auth.clientSecret ? 'basic' : 'body');
    for (;;) {
      const reply = await askForToken(this.request(parameters, style), this.services);
      if (reply.json?.get('access_token')) this.style = style;
      const other = this.style ? undefined : otherStyle(style, reply);
      if (!other) return reply;
      style = other;
    }
  }

  tokenIn(reply: TokenReply): Token {
    const token = reply.status < 300 ? reply.json?.get('access_token') : undefined;
    if (token?.type !== 'string' || token.isEmpty)
      throw tokenFault(reply, this.url, 'with no access token', this.services);
    for (const key of ['access_token', 'refresh_token', 'id_token'])
      this.services.learn(reply.json?.get(key)?.text ?? '');
    return {
      header: checkedHeader({ name: 'Authorization', value: `Bearer ${token.text}` }),
      lifetimeMs: lifetimeOf(token.text, reply.json),
    };
  }

  private request(parameters: Parameters, style: OAuth['clientAuth']): PageRequest {
    const [id, secret = ''] = [this.auth.clientId.trim(), this.auth.clientSecret?.trim()];
    const client = style === 'basic' ? {} : { client_id: id, client_secret: secret };
    const fields = Object.entries<string | undefined>({ ...parameters, ...client }).filter(
      (field): field is [string, string] => Boolean(field[1]),
    );
    const basic =
      style === 'basic'
        ? authHeaders({ type: 'basic', username: percentEncoded(id), password: percentEncoded(secret) })
        : [];
    for (const { value } of basic) this.services.learn(value.slice('Basic '.length));
    const type = style === 'json' ? 'application/json' : 'application/x-www-form-urlencoded';
    return {
      method: 'POST',
      url: this.url,
      headers: [
        { name: 'Accept', value: 'application/json' },
        { name: 'Content-Type', value: type },
        ...basic,
      ],
      body:
        style === 'json'
          ? JSON.stringify(Object.fromEntries(fields))
          : new URLSearchParams(fields).toString(),
    };
  }
}

/** The next way to try, where the refusal may be about how the client was named and not about the grant. */
function otherStyle(style: OAuth['clientAuth'], { status, json, text }: TokenReply): OAuth['clientAuth'] {
  const error = json?.get('error')?.text ?? '';
  if (
    style === 'json' ||
    status >= 500 ||
    status === 429 ||
    /^(invalid_(grant|scope|target)|access_denied)$/.test(error)
  )
    return undefined;
  if (status === 415 || (status >= 400 && /\bjson\b/i.test(text))) return 'json';
  return style === 'basic' && (error || [400, 401, 403, 422].includes(status)) ? 'body' : undefined;
}
