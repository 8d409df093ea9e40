import type { Dialect } from './dialect';
import { imitate } from './imitate';
import { date, email, hex, slug, times, title, uuid } from './made-up';
import { byCursor, query, sized } from './paging';

export const cursorDialects: Dialect[] = [
  imitate({
    name: 'Slack',
    request: '/api/conversations.list?limit=10',
    rows: times(23, (n) => ({
      id: `C${hex(n, 9).toUpperCase()}`,
      name: slug(n),
      is_channel: true,
      previous_names: [],
    })),
    paging: byCursor(query('cursor')),
    size: sized(query('limit'), 100),
    refuse: () => ({ body: { ok: false, error: 'invalid_cursor' } }),
    reply: ({ rows, cursor }) => ({
      body: { ok: true, channels: rows, response_metadata: { next_cursor: cursor ?? '' } },
    }),
  }),
  ...[
    { name: 'Google, with empty pages midway', hidden: [6, 15] },
    { name: 'Google, with an empty first page', hidden: [1, 5] },
  ].map(({ name, hidden: [from, to] }) =>
    imitate({
      name,
      request: '/v1/projects/acme/topics?pageSize=5',
      rows: times(27, (n) =>
        n >= from && n <= to ? undefined : { name: `projects/acme/topics/${slug(n)}`, state: 'ACTIVE' },
      ),
      paging: byCursor(query('pageToken')),
      size: sized(query('pageSize'), 50),
      accepts: ['pageSize'],
      refuse: (message) => ({
        status: 400,
        body: { error: { code: 400, message, status: 'INVALID_ARGUMENT' } },
      }),
      reply: ({ rows, cursor }) => ({
        body: { topics: rows.length > 0 ? rows : undefined, nextPageToken: cursor },
      }),
    }),
  ),
  imitate({
    name: 'Kubernetes',
    request: '/api/v1/pods?limit=10',
    rows: times(24, (n) => ({
      metadata: { name: slug(n), namespace: 'shop', uid: uuid(n) },
      status: { phase: 'Running' },
    })),
    paging: byCursor(query('continue')),
    size: sized(query('limit'), 500, 500),
    refuse: (message) => ({ status: 400, body: { kind: 'Status', status: 'Failure', message, code: 400 } }),
    reply: ({ rows, end, total, more, cursor }) => ({
      body: {
        kind: 'PodList',
        apiVersion: 'v1',
        metadata: {
          resourceVersion: '88213',
          continue: cursor,
          remainingItemCount: more ? total - end : undefined,
        },
        items: rows,
      },
    }),
  }),
  imitate({
    name: 'Airtable',
    request: '/v0/app01/Tasks?pageSize=10',
    rows: times(22, (n) => ({ id: `rec${hex(n, 14)}`, createdTime: date(n), fields: { Name: title(n) } })),
    paging: byCursor(query('offset')),
    size: sized(query('pageSize'), 100),
    refuse: (message) => ({ status: 422, body: { error: { type: 'INVALID_OFFSET_VALUE', message } } }),
    reply: ({ rows, cursor }) => ({ body: { records: rows, offset: cursor } }),
  }),
  imitate({
    name: 'HubSpot',
    request: '/crm/v3/objects/contacts?limit=10',
    rows: times(25, (n) => ({
      id: String(300 + n),
      properties: { email: email(n) },
      createdAt: date(n),
      archived: false,
    })),
    paging: byCursor(query('after')),
    size: sized(query('limit'), 10),
    reply: ({ rows, more, cursor }) => ({
      body: { results: rows, paging: more ? { next: { after: cursor } } : undefined },
    }),
  }),
  imitate({
    name: 'Reddit',
    request: '/r/gardening/new.json?limit=10',
    rows: times(26, (n) => ({
      kind: 't3',
      data: { id: hex(n, 7), name: `t3_${hex(n, 7)}`, title: title(n), ups: n },
    })),
    paging: byCursor(query('after'), (count) => `t3_${hex(count, 7)}`),
    size: sized(query('limit'), 25),
    reply: ({ rows, cursor }) => ({
      body: {
        kind: 'Listing',
        data: { after: cursor ?? null, dist: rows.length, modhash: '', children: rows, before: null },
      },
    }),
  }),
  ...[
    ['pagination_token', '/2/users/12/tweets?max_results=10'],
    ['next_token', '/2/tweets/search/recent?query=kestrel&max_results=10'],
  ].map(([parameter, request]) =>
    imitate({
      name: `X with ${parameter}`,
      request,
      rows: times(24, (n) => ({
        id: `17700000000000000${99 - n}`,
        text: title(n),
        edit_history_tweet_ids: [`17700000000000000${99 - n}`],
      })),
      paging: byCursor(query(parameter)),
      size: sized(query('max_results'), 10),
      accepts: ['query', 'max_results'],
      refuse: (message) => ({ status: 400, body: { errors: [{ message }], title: 'Invalid Request' } }),
      reply: ({ rows, cursor }) => ({
        body: {
          data: rows,
          meta: {
            newest_id: rows[0]?.id,
            oldest_id: rows.at(-1)?.id,
            result_count: rows.length,
            next_token: cursor,
          },
        },
      }),
    }),
  ),
  imitate({
    name: 'Jira new search',
    request: '/rest/api/3/search/jql?jql=project%3DSHOP&maxResults=10',
    rows: times(23, (n) => ({ id: String(10_000 + n), key: `SHOP-${n}`, fields: { summary: title(n) } })),
    paging: byCursor(query('nextPageToken')),
    size: sized(query('maxResults'), 50),
    needs: [[query('jql'), 'project=SHOP']],
    refuse: (message) => ({ status: 400, body: { errorMessages: [message], errors: {} } }),
    reply: ({ rows, more, cursor }) => ({ body: { issues: rows, nextPageToken: cursor, isLast: !more } }),
  }),
  imitate({
    name: 'Azure DevOps',
    request: '/acme/shop/_apis/build/builds?api-version=7.1&$top=10',
    rows: times(27, (n) => ({
      id: n,
      buildNumber: `20240301.${n}`,
      status: 'completed',
      queueTime: date(n),
    })),
    paging: byCursor(query('continuationToken')),
    size: sized(query('$top'), 100),
    reply: ({ rows, cursor }) => ({
      headers: { 'x-ms-continuationtoken': cursor as string | undefined },
      body: { count: rows.length, value: rows },
    }),
  }),
];
