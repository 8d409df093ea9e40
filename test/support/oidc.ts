import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { afterTest } from './cleanup';
import { linkedPages, numbered, serve } from './server';

export const CLIENT = { clientId: 'pagewalk', clientSecret: 'a secret+with/odd=signs' };

/** A real oidc-provider with two-second tokens and rotation, and an API of 23 rows that outlasts them. */
export async function startOidc() {
  const { default: Provider } = await import('oidc-provider');
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: CLIENT.clientId,
        client_secret: CLIENT.clientSecret,
        application_type: 'native',
        redirect_uris: ['http://127.0.0.1/callback', 'https://example.com/done'],
        grant_types: ['client_credentials', 'authorization_code', 'refresh_token'],
      },
    ],
    features: { clientCredentials: { enabled: true }, devInteractions: { enabled: false } },
    cookies: { keys: ['a key'] },
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    pkce: { required: () => true },
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    clockTolerance: 0,
    ttl: {
      AccessToken: 2,
      ClientCredentials: 2,
      RefreshToken: 600,
      IdToken: 600,
      Grant: 600,
      Interaction: 600,
      Session: 600,
    },
  });
  const grants: string[] = [];
  provider.on('grant.success', ({ oidc }) => grants.push(oidc.params.grant_type));

  async function newGrant(): Promise<string> {
    const grant = new provider.Grant({ accountId: 'user', clientId: CLIENT.clientId });
    grant.addOIDCScope('openid');
    return grant.save();
  }
  const callback = provider.callback();
  server.on('request', async (request, response) => {
    if (!request.url!.startsWith('/interaction')) return callback(request, response);
    await provider.interactionFinished(request, response, {
      login: { accountId: 'user' },
      consent: { grantId: await newGrant() },
    });
  });

  const pages = linkedPages(numbered(23), 3);
  const api = await serve(async (request) => {
    const token = request.headers.authorization?.slice(7);
    const found = (await provider.AccessToken.find(token)) ?? (await provider.ClientCredentials.find(token));
    if (!found) return { status: 401 };
    await delay(350);
    return pages(request);
  });
  const refreshToken = async (): Promise<string> =>
    new provider.RefreshToken({
      accountId: 'user',
      client: await provider.Client.find(CLIENT.clientId),
      grantId: await newGrant(),
      scope: 'openid',
      gty: 'authorization_code',
    }).save();
  return { api, grants, refreshToken, tokenUrl: `${issuer}/token`, authorizeUrl: `${issuer}/auth` };
}

/** Follows the provider's redirects as a browser would, and gives the address that leaves it. */
export async function browse(start: string): Promise<string> {
  const cookies: string[] = [];
  let url = start;
  while (new URL(url).origin === new URL(start).origin) {
    const response = await fetch(url, { redirect: 'manual', headers: { cookie: cookies.join('; ') } });
    cookies.unshift(...response.headers.getSetCookie().map((line) => line.split(';')[0]));
    assert.ok(response.headers.has('location'), await response.text());
    url = new URL(response.headers.get('location')!, url).href;
  }
  return url;
}
