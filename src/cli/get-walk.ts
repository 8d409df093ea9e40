import { PageStore, type Walk, openWalk } from '../core';
import { isSecretName } from '../core/base/secret-names';
import { endpointUrl, originOf } from '../core/base/url';
import { UndiciTransport } from '../core/http/undici-transport';
import { keyFromEnvironment, presetNamed, withPreset } from '../core/presets/presets';
import { prepare } from '../core/requests/prepare';
import type { WalkRequest } from '../core/requests/request';
import { type Arguments, badUsage } from './arguments';
import { authHost } from './auth-host';
import { limitsFrom, requestFrom } from './get-request';
import { Resuming } from './resuming';
import { say } from './terminal';

/** The walk that the arguments of `get` describe. Nothing is sent yet. */
export async function walkFrom(
  args: Arguments,
): Promise<{ walk: Walk; written: WalkRequest; resuming?: Resuming }> {
  const { request: given, written, secrets } = await requestFrom(args);
  const request = withNamedPreset({ ...given, reveal: args.has('reveal') }, args.text('preset'));
  const limits = limitsFrom(args);
  const proxy = { url: args.text('proxy'), env: process.env };
  const trusted = args.all('trust-origin').map((origin) => originOf(endpointUrl(origin)));
  if (request.each && args.has('verify'))
    throw badUsage('--verify checks one list, so it does not go with --each.');
  prepare(request);
  const folder = args.text('resume');
  const store = PageStore.temporary();
  let resuming: Resuming | undefined;
  try {
    if (folder !== undefined) resuming = new Resuming(folder, request, args);
    const walk = openWalk(
      request,
      {
        ...authHost(args.text('token-file'), request.auth),
        limits,
        store,
        checkpoints: resuming?.journal,
        transport: ({ tls }) => new UndiciTransport(limits, { proxy, tls, warn }),
      },
      secrets,
    );
    for (const origin of trusted) walk.top.chooseOrigin(origin, 'trust');
    // A preset's key comes from the environment without a placeholder.
    return { walk, resuming, written: { ...written, auth: written.auth ?? request.auth } };
  } catch (error) {
    resuming?.close(false);
    store.remove();
    throw error;
  }
}

function warn(message: string): void {
  say(`Warning: ${message}`);
}

function withNamedPreset(request: WalkRequest, name: string | undefined): WalkRequest {
  if (name === undefined) return request;
  const preset = presetNamed(name);
  const hasCredentials =
    request.auth !== undefined || request.headers.some((header) => isSecretName(header.name));
  const token = hasCredentials ? undefined : keyFromEnvironment(preset, request.url, process.env);
  return withPreset(token ? { ...request, auth: { type: preset.auth, token } } : request, preset);
}
