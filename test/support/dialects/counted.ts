import type { Dialect } from './dialect';
import { imitate } from './imitate';
import { hex, slug, times, title } from './made-up';
import { byOffset, byPage, query, sized } from './paging';

/** APIs that page by offset or page number. */
export const countedDialects: Dialect[] = [
  imitate({
    name: 'Jira, which lowers maxResults',
    request: '/rest/api/2/search?jql=project%3DSHOP&maxResults=50',
    rows: times(34, (n) => ({ id: String(10_000 + n), key: `SHOP-${n}`, fields: { summary: title(n) } })),
    paging: byOffset(query('startAt')),
    size: sized(query('maxResults'), 10, 10),
    needs: [[query('jql'), 'project=SHOP']],
    reply: ({ rows, start, size, total }) => ({
      body: { expand: 'schema,names', startAt: start, maxResults: size, total, issues: rows },
    }),
  }),
  ...['', '&total=true'].map((asked) =>
    imitate({
      name: asked ? 'PagerDuty with a total' : 'PagerDuty',
      request: `/incidents?limit=10${asked}`,
      rows: times(26, (n) => ({
        id: `P${hex(n, 6).toUpperCase()}`,
        incident_number: n,
        title: title(n),
        assignments: [],
      })),
      paging: byOffset(query('offset')),
      size: sized(query('limit'), 25),
      reply: ({ rows, start, size, total, more }) => ({
        body: { incidents: rows, limit: size, offset: start, total: asked ? total : null, more },
      }),
    }),
  ),
  ...['', '?$limit=8'].map((limit) =>
    imitate({
      name: limit ? 'Feathers with $limit' : 'Feathers',
      request: `/messages${limit}`,
      rows: times(23, (n) => ({ _id: hex(n, 24), text: title(n), userId: 7 })),
      paging: byOffset(query('$skip')),
      size: sized(query('$limit'), 10, 50),
      accepts: ['$limit'],
      refuse: (message) => ({ status: 400, body: { name: 'BadRequest', message, code: 400 } }),
      reply: ({ rows, start, size, total }) => ({ body: { total, limit: size, skip: start, data: rows } }),
    }),
  ),
  imitate({
    name: 'CouchDB',
    request: '/orders/_all_docs?limit=10',
    rows: times(25, (n) => ({
      id: `order-${100 + n}`,
      key: `order-${100 + n}`,
      value: { rev: `1-${hex(n)}` },
    })),
    paging: byOffset(query('skip')),
    size: sized(query('limit'), 100),
    reply: ({ rows, start, total }) => ({ body: { total_rows: total, offset: start, rows } }),
  }),
  imitate({
    name: 'Bitbucket Server',
    request: '/rest/api/1.0/projects/SHOP/repos?limit=10',
    // Rows that the user may not see put nextPageStart past start + size.
    rows: times(27, (n) =>
      n % 7 === 0 ? undefined : { slug: slug(n), id: n, name: title(n), scmId: 'git' },
    ),
    paging: byOffset(query('start')),
    size: sized(query('limit'), 25),
    reply: ({ rows, start, end, size, more }) => ({
      body: {
        size: rows.length,
        limit: size,
        isLastPage: !more,
        values: rows,
        start,
        nextPageStart: more ? end : undefined,
      },
    }),
  }),
  imitate({
    name: 'Cloudflare',
    request: '/client/v4/zones?per_page=10',
    rows: times(24, (n) => ({
      id: hex(n, 32),
      name: `${slug(n)}.example`,
      status: 'active',
      name_servers: ['a.ns.example'],
    })),
    paging: byPage(query('page')),
    size: sized(query('per_page'), 20, 50),
    reply: ({ rows, page, pages, size, total }) => ({
      body: {
        errors: [],
        messages: [],
        result: rows,
        success: true,
        result_info: { page, per_page: size, total_pages: pages, count: rows.length, total_count: total },
      },
    }),
  }),
];
