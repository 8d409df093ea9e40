import type { Dialect } from './dialect';
import { imitate, links } from './imitate';
import { date, email, epoch, hex, opaque, times, title, uuid } from './made-up';
import { byCursor, byPage, query, sized } from './paging';

const toot = (n: number): string => String(112_000_000_000_000_099n - BigInt(n));

/** APIs whose Link header needs more than following next until there is none. */
export const quirkyLinkHeaderDialects: Dialect[] = [
  imitate({
    name: 'Sentry',
    request: '/api/0/projects/acme/shop/issues/',
    rows: times(24, (n) => ({
      id: String(5000 + n),
      shortId: `SHOP-${n}`,
      title: title(n),
      count: String(n * 3),
    })),
    paging: byCursor(query('cursor'), (count) => `${epoch(count)}000:${count}:0`),
    size: 10,
    reply: ({ rows, start, more, endCursor, url }) => ({
      headers: {
        link: [
          `<${url({ cursor: `0:${start}:1` })}>; rel="previous"; results="${start > 0}"; cursor="0:${start}:1"`,
          `<${url({ cursor: endCursor })}>; rel="next"; results="${more}"; cursor="${endCursor}"`,
        ].join(', '),
      },
      body: rows,
    }),
  }),
  imitate({
    name: 'Okta list',
    request: '/api/v1/users?limit=10',
    rows: times(22, (n) => ({ id: `00u${hex(n)}`, status: 'ACTIVE', profile: { login: email(n) } })),
    paging: byCursor(query('after')),
    size: sized(query('limit'), 200, 200),
    reply: ({ rows, more, cursor, url }) => ({
      headers: {
        link: [links({ self: url() }), links({ next: more && url({ after: cursor }) })].filter(Boolean),
        'x-rate-limit-remaining': 590,
        'x-rate-limit-reset': epoch(1),
      },
      body: rows,
    }),
  }),
  imitate({
    name: 'Okta system log',
    request: '/api/v1/logs?limit=10&sortOrder=ASCENDING',
    rows: times(17, (n) => ({
      uuid: uuid(n),
      published: date(n),
      eventType: 'user.session.start',
      actor: { id: '00u1' },
    })),
    paging: byCursor(query('after')),
    size: sized(query('limit'), 100),
    reply: ({ rows, endCursor, url }) => ({
      headers: { link: [links({ self: url() }), links({ next: url({ after: endCursor }) })] },
      body: rows,
    }),
  }),
  imitate({
    name: 'Shopify',
    request: '/admin/api/2024-07/products.json?limit=10&status=active&fields=id,title,variants',
    rows: times(25, (n) => ({ id: 7_100_000 + n, title: title(n), variants: [{ id: n, price: '19.90' }] })),
    paging: byCursor(query('page_info')),
    size: sized(query('limit'), 50, 250),
    reply: ({ request, rows, start, size, more, cursor, url }) => {
      if (request.query.has('page_info') && request.query.has('status')) {
        return { status: 400, body: { errors: { status: 'No filter may come with page_info' } } };
      }
      const at = (page_info: unknown): string => url({ status: undefined, page_info }).replaceAll('%2C', ',');
      const previous = start > 0 && at(start > size ? opaque(start - size) : undefined);
      return { headers: { link: links({ previous, next: more && at(cursor) }) }, body: { products: rows } };
    },
  }),
  imitate({
    name: 'Canvas',
    request: '/api/v1/courses?access_token=made-up&per_page=10',
    rows: times(21, (n) => ({ id: n, name: title(n), course_code: `BIO-${n}`, workflow_state: 'available' })),
    paging: byPage(query('page')),
    size: sized(query('per_page'), 10),
    needs: [[query('access_token'), 'made-up']],
    refuse: (message) => ({ status: 401, body: { errors: [{ message }] } }),
    reply: ({ rows, page, pages, more, url }) => {
      const at = (to: number): string => url({ access_token: undefined, page: to });
      const link = links({ current: at(page), next: more && at(page + 1), first: at(1), last: at(pages) });
      return { headers: { link: link.replaceAll(', ', ',') }, body: rows };
    },
  }),
  imitate({
    name: 'Mastodon',
    request: '/api/v1/timelines/public?limit=10',
    rows: times(23, (n) => ({
      id: toot(n),
      created_at: date(-n),
      content: `<p>${title(n)}</p>`,
      account: { id: '7' },
    })),
    paging: byCursor(query('max_id'), toot),
    size: sized(query('limit'), 20, 40),
    reply: ({ rows, endCursor, url }) => ({
      headers: {
        link:
          rows[0] &&
          links({ next: url({ max_id: endCursor }), prev: url({ max_id: undefined, min_id: rows[0].id }) }),
        'x-ratelimit-remaining': 290,
        'x-ratelimit-reset': date(1),
      },
      body: rows,
    }),
  }),
  ...[
    {
      key: 'repositories',
      request: '/v2/_catalog?n=10',
      name: (n: number) => `acme/app-${100 + n}`,
      rest: {},
    },
    {
      key: 'tags',
      request: '/v2/acme/shop/tags/list?n=10',
      name: (n: number) => `1.${100 + n}`,
      rest: { name: 'acme/shop' },
    },
  ].map(({ key, request, name, rest }) =>
    imitate({
      name: `Docker registry ${key}`,
      request,
      rows: times(24, name),
      paging: byCursor(query('last'), name),
      size: sized(query('n'), 100),
      reply: ({ rows, more, cursor, path }) => ({
        headers: { link: links({ next: more && path({ last: cursor }) }) || undefined },
        body: { ...rest, [key]: rows },
      }),
    }),
  ),
];
