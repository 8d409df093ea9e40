import type { Handler, Reply } from './server';

export const KEY = 'gg-marker-key';
/** Every sensitive value holds this. */
export const LEAK = 'leaked';

export const incidents = Array.from({ length: 230 }, (_, index) => ({
  id: index + 1,
  incident_name: `Key ${index + 1}`,
  severity: index % 10 === 0 ? 'critical' : 'low',
  status: index % 2 === 0 ? 'TRIGGERED' : 'RESOLVED',
  validity: 'failed_to_check',
  secret_revoked: false,
  share_url: index % 2 === 0 ? `https://dashboard.example.test/share/${LEAK}` : null,
  gitguardian_url: `https://dashboard.example.test/${index === 1 ? `share/${LEAK}` : `incidents/${index + 1}`}`,
  occurrences: [{ matches: [{ name: 'apikey', match: LEAK }] }],
}));

const resources: Record<string, [scope: string, items: object[]]> = {
  '/incidents/secrets': ['incidents:read', incidents],
  '/honeytokens': ['honeytokens:read', [{ id: 'h1', token: { access_token_id: LEAK, secret_key: LEAK } }]],
  '/members': ['members:read', [{ id: 1, name: 'Made Up' }]],
};

/** Imitates the recorded behaviour of a GitGuardian instance, under /v1 and under /exposed/v1. */
export function gitguardian(scopes = ['incidents:read', 'honeytokens:read']): Handler {
  const refusal = (status: number, detail: string): Reply => ({ status, body: { detail } });
  return ({ path, query, headers, origin }) => {
    const route = /^(?:\/exposed)?\/v1(.*)/.exec(path)?.[1];
    if (route === undefined) return refusal(404, 'Not found.');
    if (headers.authorization !== `Token ${KEY}`) return refusal(401, 'Invalid API key.');
    if (route === '/health') return { body: { detail: 'Valid API key.' } };
    if (route === '/api_tokens/self') return { body: { id: 't1', scopes, expire_at: null } };
    const [scope, all] = resources[route];
    if (!scopes.includes(scope)) return refusal(403, 'Token is missing the required scope.');

    const items = all.filter(
      (item) => !query.has('status') || query.get('status') === (item as { status?: string }).status,
    );
    const size = Math.min(100, Number(query.get('per_page') ?? 20));
    const from = Number(atob(query.get('cursor') ?? '').slice(2));
    const next = new URLSearchParams(query);
    next.set('cursor', btoa(`p=${from + size}`));
    const link = from + size < items.length ? `<${origin}${path}?${next}>; rel="next"` : '';
    return { headers: { link, 'x-per-page': size }, body: items.slice(from, from + size) };
  };
}
