import { numbered } from '../server';
import type { Dialect } from './dialect';
import { SIZE, type Sketch, TOTAL, sketch } from './sketch';

const byOffset = (name: string, body: Sketch['body']): Sketch => ({
  name,
  request: '/users',
  by: ['offset', 'offset'],
  body,
});

const sketches: Sketch[] = [
  byOffset('paging in an object of any name', ({ rows, start }) => ({
    users: rows,
    extra: { offset: start, limit: SIZE, total: TOTAL },
  })),
  byOffset('paging two objects deep', ({ rows, start, more }) => ({
    data: rows,
    additional_data: { pagination: { start, more_items_in_collection: more } },
  })),
  byOffset('a count of what remains', ({ rows, end }) => ({
    users: rows,
    remaining: Math.max(0, TOTAL - end),
  })),
  byOffset('a tuple of the items and their total', ({ rows }) => [rows, TOTAL]),
  ...['total_users', 'userCount', 'num_users', 'totalUserCount', 'total_row_count', 'numberOfResults'].map(
    (key) => byOffset(`a total called ${key}`, ({ rows }) => ({ users: rows, [key]: TOTAL })),
  ),
  byOffset('a plain total after a sum that names the list', ({ rows }) => ({
    total_sales: 900,
    total: TOTAL,
    sales: rows,
  })),
  byOffset("a filtered count after the whole table's", ({ rows }) => ({
    recordsTotal: 57,
    recordsFiltered: TOTAL,
    data: rows,
  })),
  byOffset('a total that is 0 after the first page', ({ rows, start }) => ({
    users: rows,
    total: start > 0 ? 0 : TOTAL,
  })),
  byOffset('a next link from every page, even past the total', ({ rows, end }) => ({
    users: rows,
    total: TOTAL,
    next: `/users?offset=${end}`,
  })),
  byOffset('a next URL called more_url', ({ rows, end, more }) => ({
    users: rows,
    more_url: more ? `/users?offset=${end}` : null,
  })),
  {
    ...byOffset('a Content-Range with no total', ({ rows }) => rows),
    headers: ({ rows, start }) => ({
      'content-range': rows.length > 0 ? `${start}-${start + rows.length - 1}/*` : '*/*',
    }),
  },
  {
    name: 'a tuple of the paging and the items',
    request: '/countries',
    by: ['page', 'page'],
    body: ({ rows, index }) => [{ page: index + 1, pages: 5, total: TOTAL }, rows],
  },
  {
    name: 'an envelope inside a list',
    request: '/users',
    by: ['cursor', 'cursor'],
    body: ({ rows, cursor }) => [{ items: rows, next_cursor: cursor }],
  },
  {
    name: 'a page count that is 0 after the first page',
    request: '/users',
    by: ['page', 'page'],
    body: ({ rows, index }) => ({ users: rows, page: index + 1, total_pages: index > 0 ? 0 : 5 }),
  },
  {
    name: 'a last_page that counts from 0',
    request: '/users',
    by: ['page', 'page from 0'],
    body: ({ rows, index }) => ({ users: rows, page: index, last_page: 4 }),
  },
  {
    name: 'a list of pages beside its page count',
    request: '/pages',
    by: ['page', 'page'],
    body: ({ rows, index }) => ({ results: rows, page: index + 1, total_pages: 5 }),
  },
  {
    name: 'items whose only id is their owner',
    request: '/payments',
    by: ['cursor', 'cursor'],
    rows: numbered(TOTAL).map(({ id }) => ({ user_id: id % SIZE, amount: id })),
    body: ({ rows, cursor }) => ({ items: rows, next_cursor: cursor }),
  },
];

/** One page each, from a server that ignores every parameter. */
const singles: Record<string, object> = {
  'one page beside a quota': { remaining: 99, reset: 1700000000 },
  'one page beside the count of something else': { total_logins: 900 },
  'one page beside another list with paging of its own': { groups: { list: ['a'], offset: 0, total: 40 } },
  'one page with a link to a web page': { more_url: '/help/users?topic=lists' },
  'one page that is shorter than its own page size': { page: 1, per_page: 50 },
  'one page of an order that is partial': { id: 7, status: 'partial', complete: false },
};

/** Healthy APIs whose totals, flags and items stand in unusual places. */
export const unusualEnvelopes: Dialect[] = [
  ...sketches,
  ...Object.entries(singles).map(([name, rest]) => ({
    ...byOffset(name, () => ({ users: numbered(3), ...rest })),
    rows: numbered(3),
  })),
].map(sketch);
