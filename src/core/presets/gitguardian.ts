import { type ListUnder, type Preset, type Resource, columns } from './preset';

const SEVERITY = {
  critical: 'error',
  high: 'error',
  medium: 'warning',
  low: 'info',
  info: 'plain',
  unknown: 'plain',
} as const;
const STATUS = { TRIGGERED: 'error', ASSIGNED: 'warning', RESOLVED: 'good', IGNORED: 'plain' } as const;
const VALIDITY = {
  valid: 'error',
  failed_to_check: 'warning',
  no_checker: 'plain',
  unknown: 'plain',
  invalid: 'good',
} as const;

const scopes = (area: string): string[] => [`${area}:read`, `${area}:write`];

const under = (name: string, title: string, path: string): ListUnder => ({
  name,
  title,
  path: path.replace('{id}', '{{item:id}}'),
});

const incidents: Resource = {
  name: 'incidents',
  lists: [
    under('occurrences', 'Occurrences', '/occurrences/secrets?incident_id={id}'),
    under('notes', 'Notes', '/incidents/secrets/{id}/notes'),
    under('members', 'Members with access', '/incidents/secrets/{id}/members'),
    under('teams', 'Teams with access', '/incidents/secrets/{id}/teams'),
  ],
  title: 'Secret incidents',
  path: '/incidents/secrets',
  scopes: scopes('incidents'),
  columns: [
    ...columns({ id: 'Id', incident_name: 'Incident' }),
    { path: 'severity', label: 'Severity', values: SEVERITY },
    { path: 'status', label: 'Status', values: STATUS },
    { path: 'validity', label: 'Validity', values: VALIDITY },
    { path: 'gitguardian_url', label: 'Dashboard', link: true },
    ...columns({
      date: 'Date',
      'detector.display_name': 'Detector',
      risk_score: 'Risk',
      occurrences_count: 'Occurrences',
      assignee_email: 'Assignee',
      secret_revoked: 'Revoked',
      tags: 'Tags',
    }),
  ],
  filters: [
    { name: 'status', label: 'Status', choices: Object.keys(STATUS) },
    { name: 'severity', label: 'Severity', choices: Object.keys(SEVERITY) },
    { name: 'validity', label: 'Validity', choices: Object.keys(VALIDITY) },
    { name: 'date_after', label: 'After', example: '2025-01-31T00:00:00Z' },
    { name: 'date_before', label: 'Before', example: '2025-12-31T00:00:00Z' },
    { name: 'assignee_email', label: 'Assignee', example: 'name@example.com' },
    { name: 'ordering', label: 'Order', choices: ['date', '-date', 'risk_score', '-risk_score'] },
  ],
};

export const gitguardian: Preset = {
  name: 'gitguardian',
  title: 'GitGuardian',
  recognises: /^https?:\/\/(([^/?#@]*\.)?gitguardian\.com\.?(:\d+)?([/?#]|$)|[^?#]*\/exposed\/v1([/?#]|$))/i,
  instances: [
    { label: 'US', url: 'https://api.gitguardian.com' },
    { label: 'EU', url: 'https://api.eu1.gitguardian.com' },
  ],
  bases: [
    [
      /^https?:\/\/(?:dashboard|api)((?:-[\w-]+)?\.(?:[\w-]+\.)*gitguardian\.(?:com|tech))\/.*$/,
      'https://api$1/v1',
    ],
    [/^(.*?\/\/.*?)\/exposed(\/.*)?$/, '$1/exposed/v1'],
    [/^(\w+:\/\/[^/]+)\/v1(\/.*)?$/, '$1/v1'],
    [/^(\w+:\/\/[^/]+).*$/, '$1/exposed/v1'],
  ],
  auth: 'token',
  keyName: 'API key',
  keyHint: 'A personal access token or a service account key, from the API page of the dashboard.',
  env: { key: 'GITGUARDIAN_API_KEY', instance: 'GITGUARDIAN_INSTANCE' },
  check: { path: '/health', scopesPath: '/api_tokens/self' },
  headers: [],
  privacyHeaders: [{ name: 'X-Privacy-Mode', value: 'true' }],
  query: 'per_page=100',
  readOnly: true,
  sensitive: {
    keys: [
      'share_url',
      'token',
      'match',
      'string_matched',
      'secret',
      'secret_key',
      'access_token_id',
      'api_key',
      'password',
      'credential',
    ],
    // A secret's `matches` holds its values by name. An occurrence's is a list of positions.
    objects: ['matches'],
    holding: { gitguardian_url: '/share/' },
  },
  advice: {
    wrongKey:
      'Check that the key has not expired, that it is sent as "Token", and that it belongs to this instance: US and EU keys differ.',
    missingScope:
      'The key may lack the scope {scope}. Make a key that has it on the API page of the dashboard.',
    rateLimit:
      "This is GitGuardian's rate limit: a personal token on the free plan gets 50 requests a minute. Set a delay of 1200 ms. Paid plans have higher limits.",
  },
  resources: [
    incidents,
    {
      name: 'occurrences',
      title: 'Secret occurrences',
      path: '/occurrences/secrets',
      scopes: scopes('incidents'),
      columns: [
        ...columns({
          id: 'Id',
          incident_id: 'Incident',
          date: 'Date',
          'source.full_name': 'Source',
          filepath: 'File',
          sha: 'Commit',
          author_name: 'Author',
          presence: 'Presence',
        }),
        { path: 'url', label: 'Page', link: true },
      ],
    },
    {
      title: 'Sources',
      path: '/sources',
      lists: [under('incidents', 'Incidents', '/sources/{id}/incidents/secrets')],
      scopes: scopes('sources'),
      columns: [
        ...columns({
          id: 'Id',
          full_name: 'Name',
          type: 'Type',
          health: 'Health',
          visibility: 'Visibility',
          open_incidents_count: 'Open incidents',
          'last_scan.date': 'Last scan',
        }),
        { path: 'url', label: 'Page', link: true },
      ],
    },
    {
      title: 'Members',
      path: '/members',
      lists: [
        under('teams', 'Teams', '/members/{id}/teams'),
        under('memberships', 'Team memberships', '/members/{id}/team_memberships'),
      ],
      scopes: scopes('members'),
      columns: columns({
        id: 'Id',
        name: 'Name',
        email: 'Email',
        access_level: 'Access',
        active: 'Active',
        last_login: 'Last login',
      }),
    },
    {
      title: 'Teams',
      path: '/teams',
      lists: [
        under('members', 'Members', '/teams/{id}/team_memberships'),
        under('sources', 'Sources', '/teams/{id}/sources'),
        under('incidents', 'Incidents', '/teams/{id}/incidents/secrets'),
      ],
      scopes: scopes('teams'),
      columns: columns({ id: 'Id', name: 'Name', description: 'Description', is_global: 'Global' }),
    },
    {
      title: 'Audit logs',
      path: '/audit_logs',
      scopes: ['audit_logs:read'],
      columns: columns({
        id: 'Id',
        date: 'Date',
        event_name: 'Event',
        action_type: 'Action',
        member_email: 'Member',
        ip_address: 'IP address',
      }),
    },
    {
      title: 'Secret detectors',
      path: '/secret_detectors',
      id: 'name',
      scopes: ['scan', ...scopes('incidents')],
      columns: columns({
        name: 'Name',
        display_name: 'Detector',
        type: 'Type',
        category: 'Category',
        is_active: 'Active',
      }),
    },
    {
      title: 'Honeytokens',
      path: '/honeytokens',
      lists: [
        under('notes', 'Notes', '/honeytokens/{id}/notes'),
        under('sources', 'Sources', '/honeytokens/{id}/sources'),
      ],
      scopes: scopes('honeytokens'),
      columns: columns({
        id: 'Id',
        name: 'Name',
        type: 'Type',
        status: 'Status',
        triggered_at: 'Triggered',
        open_events_count: 'Open events',
      }),
    },
    {
      title: 'Honeytoken events',
      path: '/honeytokens_events',
      scopes: scopes('honeytokens'),
      columns: columns({
        id: 'Id',
        honeytoken_id: 'Honeytoken',
        triggered_at: 'Triggered',
        status: 'Status',
        ip_address: 'IP address',
        action: 'Action',
      }),
    },
    {
      name: 'public_incidents',
      title: 'Public incidents',
      path: '/public-incidents/secrets',
      scopes: scopes('incidents'),
      columns: incidents.columns,
      lists: [
        under('occurrences', 'Occurrences', '/public-incidents/secrets/{id}/occurrences'),
        under('notes', 'Notes', '/public-incidents/secrets/{id}/notes'),
      ],
    },
    {
      title: 'Custom tags',
      path: '/custom_tags',
      scopes: [...scopes('custom_tags'), ...scopes('incidents')],
      columns: columns({ id: 'Id', key: 'Key', value: 'Value' }),
    },
    {
      title: 'Invitations',
      path: '/invitations',
      scopes: scopes('members'),
      columns: columns({ id: 'Id', email: 'Email', access_level: 'Access', date: 'Date' }),
    },
    {
      title: 'API tokens',
      path: '/api_tokens',
      scopes: scopes('api_tokens'),
      columns: columns({
        id: 'Id',
        name: 'Name',
        type: 'Type',
        status: 'Status',
        last_used_at: 'Last used',
        expire_at: 'Expires',
        scopes: 'Scopes',
      }),
    },
  ],
};
