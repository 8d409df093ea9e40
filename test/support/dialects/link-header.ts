import type { Dialect } from './dialect';
import { type Slice, imitate, links } from './imitate';
import { date, epoch, opaque, person, slug, times, title, uuid } from './made-up';
import { byCursor, byPage, header, query, sized } from './paging';

function numberedLinks({ page, pages, more, url }: Slice<unknown>): Record<string, string | false> {
  return {
    prev: page > 1 && url({ page: page - 1 }),
    next: more && url({ page: page + 1 }),
    last: more && url({ page: pages }),
    first: page > 1 && url({ page: 1 }),
  };
}

const issue = (n: number): object => ({
  id: 2_200_000 + n,
  number: n,
  title: title(n),
  state: 'open',
  user: { login: person(n) },
  labels: [{ name: 'bug' }],
});
const project = (n: number): object => ({
  id: n,
  name: title(n),
  path: slug(n),
  topics: [],
  created_at: date(n),
});
const userAgent = [{ name: 'User-Agent', value: 'acme-sync' }];

export const linkHeaderDialects: Dialect[] = [
  imitate({
    name: 'GitGuardian',
    request: {
      path: '/v1/incidents/secrets?per_page=10',
      headers: [{ name: 'Authorization', value: 'Token made-up' }],
    },
    rows: times(23, (n) => ({
      id: 21_000 + n,
      date: date(n),
      detector: { name: 'aws_iam' },
      status: 'TRIGGERED',
      tags: [],
    })),
    paging: byCursor(query('cursor')),
    size: sized(query('per_page'), 20),
    needs: [[header('authorization'), 'Token made-up']],
    refuse: (detail) => ({ status: detail.includes('authorization') ? 401 : 404, body: { detail } }),
    reply: ({ rows, start, size, more, cursor, url }) => ({
      headers: {
        link: links({
          next: more && url({ cursor }),
          prev: start > 0 && url({ cursor: start > size ? opaque(start - size) : undefined }),
        }),
        'x-per-page': size,
      },
      body: rows,
    }),
  }),
  imitate({
    name: 'GitGuardian, one page with an empty Link header',
    request: '/v1/teams',
    rows: times(4, (n) => ({ id: n, name: title(n), description: null, is_global: n === 1 })),
    reply: ({ rows }) => ({ headers: { link: '', 'x-per-page': 20 }, body: rows }),
  }),
  imitate({
    name: 'GitGuardian honeytokens, which ignore per_page',
    request: '/v1/honeytokens?per_page=5',
    rows: times(27, (n) => ({
      id: uuid(n),
      name: title(n),
      type: 'AWS',
      status: 'active',
      open_events_count: 0,
    })),
    paging: byCursor(query('cursor')),
    size: 20,
    reply: ({ rows, more, cursor, url }) => ({
      headers: { link: links({ next: more && url({ cursor }) }) },
      body: rows,
    }),
  }),
  imitate({
    name: 'GitHub list',
    request: { path: '/repos/acme/shop/issues?state=open&per_page=10', headers: userAgent },
    alias: '/repositories/4711/issues',
    rows: times(34, issue),
    paging: byPage(query('page')),
    size: sized(query('per_page'), 30),
    needs: [[header('user-agent'), 'acme-sync']],
    reply: (slice) => ({
      headers: {
        link: links(numberedLinks(slice)).replaceAll('/repos/acme/shop', '/repositories/4711'),
        'x-ratelimit-remaining': 60 - slice.page,
        'x-ratelimit-reset': epoch(1),
      },
      body: slice.rows,
    }),
  }),
  imitate({
    name: 'GitHub search',
    request: { path: '/search/issues?q=repo%3Aacme%2Fshop+is%3Aopen&per_page=10', headers: userAgent },
    rows: times(26, issue),
    paging: byPage(query('page')),
    size: sized(query('per_page'), 30),
    needs: [[query('q'), 'repo:acme/shop is:open']],
    reply: (slice) => ({
      headers: { link: links(numberedLinks(slice)) },
      body: { total_count: slice.total, incomplete_results: false, items: slice.rows },
    }),
  }),
  ...[true, false].map((counted) =>
    imitate({
      name: counted ? 'GitLab offset' : 'GitLab offset, too large to count',
      request: '/api/v4/projects?per_page=10',
      rows: times(25, project),
      paging: byPage(query('page')),
      size: sized(query('per_page'), 20),
      reply: (slice) => ({
        headers: {
          link: links({ ...numberedLinks(slice), last: counted && slice.url({ page: slice.pages }) }),
          'x-page': slice.page,
          'x-per-page': slice.size,
          'x-next-page': slice.more ? slice.page + 1 : '',
          ...(counted && { 'x-total': slice.total, 'x-total-pages': slice.pages }),
        },
        body: slice.rows,
      }),
    }),
  ),
  imitate({
    name: 'GitLab keyset',
    request: '/api/v4/projects?pagination=keyset&order_by=id&sort=asc&per_page=10',
    rows: times(20, project),
    paging: byCursor(query('cursor')),
    size: sized(query('per_page'), 20),
    reply: ({ rows, endCursor, url }) => ({
      headers: { link: links({ next: rows.length > 0 && url({ cursor: endCursor }) }) || undefined },
      body: rows,
    }),
  }),
  imitate({
    name: 'WordPress',
    request: '/wp-json/wp/v2/posts',
    rows: times(30, (n) => ({
      id: n,
      date: date(n),
      slug: slug(n),
      title: { rendered: title(n) },
      categories: [1],
    })),
    paging: byPage(query('page')),
    size: sized(query('per_page'), 10),
    reply: (slice) => {
      if (slice.page > slice.pages) return { status: 400, body: { code: 'rest_post_invalid_page_number' } };
      const { prev, next } = numberedLinks(slice);
      const link = links({ 'https://api.w.org/': `${slice.request.origin}/wp-json/`, prev, next });
      return {
        headers: { link, 'X-WP-Total': slice.total, 'X-WP-TotalPages': slice.pages },
        body: slice.rows,
      };
    },
  }),
];
