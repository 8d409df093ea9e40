import type { DemoEndpoint } from './endpoint';
import { listIncidents } from './incidents';
import { listIssues } from './issues';

export type { DemoEndpoint };

export const demoEndpoints: readonly DemoEndpoint[] = [
  {
    title: 'Secret incidents',
    description: 'GitGuardian-style: 1,187 made-up incidents, with base64 cursors in next and prev links.',
    path: '/v1/incidents/secrets?per_page=100',
    handler: listIncidents,
  },
  {
    title: 'Repository issues',
    description:
      'GitHub-style: 243 made-up issues, with first, prev, next and last links and a few 64-bit ids.',
    path: '/repos/acme/web-app/issues?per_page=30',
    handler: listIssues,
  },
];
