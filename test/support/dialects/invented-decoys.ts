import type { Dialect } from './dialect';
import { imitate } from './imitate';
import { email, person, times, title } from './made-up';
import { byCursor, byOffset, byPage, query, sized } from './paging';

export const inventedDecoys: Dialect[] = [
  imitate({
    name: 'a billing date beside the real cursor',
    request: '/billing/accounts/7/charges',
    rows: times(17, (n) => ({ id: `ch_${n}`, amount: n * 100 })),
    paging: byCursor(query('page_token')),
    size: 6,
    reply: ({ rows, cursor }) => ({
      body: {
        next_billing_date: '2024-04-01',
        errors: [],
        warnings: [],
        charges: rows,
        next_page_token: cursor ?? '',
      },
    }),
  }),
  imitate({
    name: 'facets that outnumber the results',
    request: '/shop/search?q=lamp&limit=4',
    rows: times(14, (n) => ({ id: n, name: title(n) })),
    paging: byOffset(query('offset')),
    size: sized(query('limit'), 10),
    reply: ({ rows, start, size, total }) => ({
      body: {
        facets: times(12, (n) => ({ id: `f${n}`, label: title(n), count: n })),
        results: rows,
        offset: start,
        limit: size,
        total,
      },
    }),
  }),
  imitate({
    name: 'sideloaded users that outnumber the orders',
    request: '/api/orders?per_page=3',
    rows: times(11, (n) => ({ id: n, buyer_id: n, seller_id: n + 1 })),
    paging: byPage(query('page')),
    size: sized(query('per_page'), 10),
    reply: ({ rows, page, pages, total }) => ({
      body: {
        users: times(12, (n) => ({ id: n, name: person(n), email: email(n) })),
        orders: rows,
        meta: { current_page: page, total_pages: pages, total_count: total },
      },
    }),
  }),
  imitate({
    name: 'a total that is money',
    request: '/expenses?page=1',
    rows: times(13, (n) => ({ id: n, amount: 40 })),
    paging: byPage(query('page')),
    size: 5,
    reply: ({ rows, page, pages }) => ({
      body: { expenses: rows, summary: { total: 520, currency: 'EUR' }, page, page_count: pages },
    }),
  }),
  imitate({
    name: 'one page with a billing date',
    request: '/billing/subscriptions',
    rows: times(3, (n) => ({ id: `sub_${n}`, plan: title(n) })),
    reply: ({ rows }) => ({
      body: { errors: [], subscriptions: rows, next_billing_date: '2024-04-01', next_invoice_id: 'in_204' },
    }),
  }),
  imitate({
    name: 'one page whose next is a track',
    request: '/player/queue',
    rows: times(6, (n) => ({ id: n, title: title(n), seconds: 180 + n })),
    reply: ({ rows }) => ({
      body: { playing: { id: 1, title: title(1) }, next: { id: 2, title: title(2) }, tracks: rows },
    }),
  }),
  imitate({
    name: 'one page whose items each have a next',
    request: '/workflows/9/steps',
    rows: times(5, (n) => ({ id: `step-${n}`, next: n < 5 ? `step-${n + 1}` : null, cursor: 'pointer' })),
    reply: ({ rows }) => ({ body: rows }),
  }),
  imitate({
    name: 'one full page that matches its total',
    request: '/api/regions?limit=10',
    rows: times(10, (n) => ({ code: `R${n}`, name: title(n) })),
    paging: byOffset(query('offset')),
    size: sized(query('limit'), 10),
    reply: ({ rows, start, size, total }) => ({ body: { items: rows, offset: start, limit: size, total } }),
  }),
  imitate({
    name: 'one page of a document that counts its own pages',
    request: '/documents/31/annotations',
    rows: times(4, (n) => ({ id: n, page: n * 3, note: title(n) })),
    reply: ({ rows }) => ({
      body: { document: { id: 31, title: 'Lease', pages: 14, url: '/documents/31' }, annotations: rows },
    }),
  }),
  imitate({
    name: 'an empty result in a paged envelope',
    request: '/api/refunds?status=disputed',
    rows: [],
    reply: ({ rows }) => ({
      body: { errors: [], data: rows, page: 1, total_pages: 0, total: 0, next_cursor: null },
    }),
  }),
];
