import { type Preset, type Resource, columns } from './preset';

const scopes = ['read_api', 'api'];
const page = { path: 'web_url', label: 'Page', link: true };
const tickets: Pick<Resource, 'scopes' | 'columns' | 'filters'> = {
  scopes,
  columns: [
    ...columns({ iid: 'Number', title: 'Title' }),
    { path: 'state', label: 'State', values: { opened: 'good', merged: 'info', closed: 'plain' } },
    ...columns({ 'author.username': 'Author', updated_at: 'Updated' }),
    page,
  ],
  filters: [{ name: 'scope', label: 'Scope', choices: ['created_by_me', 'assigned_to_me'] }],
};

export const gitlab: Preset = {
  name: 'gitlab',
  title: 'GitLab',
  recognises: /^https:\/\/gitlab\.com\/api\//i,
  instances: [{ label: 'GitLab.com', url: 'https://gitlab.com' }],
  bases: [
    [/^(.*?)\/api\/v4(\/.*)?$/, '$1/api/v4'],
    [/^(\w+:\/\/gitlab\.com)\/.*$/, '$1/api/v4'],
    // An instance may live under a path. It shows by its name, by one of GitLab's own pages, or by standing alone.
    [/^(\w+:\/\/[^/]+\/git(?:lab)?)(\/.*)?$/i, '$1/api/v4'],
    [
      /^(\w+:\/\/[^/]+(?:\/[^/]+)??)\/(?:dashboard|explore|admin|groups|users\/sign_in|-\/(?:user_settings|profile))(\/.*)?$/,
      '$1/api/v4',
    ],
    [/^(\w+:\/\/(?!git)[^/]+\/[^/]+)\/?$/, '$1/api/v4'],
    [/^(\w+:\/\/[^/]+).*$/, '$1/api/v4'],
  ],
  auth: 'bearer',
  keyName: 'token',
  keyHint: 'A personal access token with the scope read_api.',
  env: { key: 'GITLAB_TOKEN', instance: 'GITLAB_HOST' },
  check: { path: '/user', scopesPath: '/personal_access_tokens/self' },
  headers: [],
  query: 'per_page=100',
  advice: {
    wrongKey: 'Check that the token has not expired, and that it belongs to this instance.',
    missingScope: 'The token may lack the scope {scope}.',
    rateLimit: "This is GitLab's rate limit. Go on after the reset, or set a delay between pages.",
  },
  resources: [
    {
      title: 'My projects',
      path: '/projects?membership=true',
      scopes,
      columns: [
        ...columns({
          id: 'Id',
          path_with_namespace: 'Name',
          visibility: 'Visibility',
          star_count: 'Stars',
          last_activity_at: 'Last activity',
        }),
        page,
      ],
    },
    { title: 'My issues', path: '/issues', ...tickets },
    { title: 'My merge requests', path: '/merge_requests', ...tickets },
  ],
};
