import type { Dialect } from './dialect';
import { post } from './imitate';
import { SIZE, type Sketch, TOTAL, sketch } from './sketch';

const byCursor = (name: string, request: Sketch['request'], param: string, body: Sketch['body']): Sketch => ({
  name,
  request,
  by: [param, 'cursor'],
  body,
});

const sketches: Sketch[] = [
  ...['skipToken', 'after_id', 'starting_after', 'resume_from', 'checkpoint', 'page_info'].map((key) =>
    byCursor(`a cursor called ${key}`, '/users', key, ({ rows, cursor }) => ({ users: rows, [key]: cursor })),
  ),
  byCursor(
    'a query in another letter case than the body',
    '/bucket?list-type=2',
    'continuation-token',
    ({ rows, cursor }) => ({
      Contents: rows,
      NextContinuationToken: cursor,
    }),
  ),
  byCursor(
    'a cursor beside the next page number',
    '/contacts',
    'starting_after',
    ({ rows, index, cursor }) => ({
      data: rows,
      pages: { next: cursor && { page: index + 2, starting_after: cursor } },
    }),
  ),
  byCursor('a cursor sent under a dotted name', '/validators', 'pagination.key', ({ rows, cursor }) => ({
    validators: rows,
    pagination: { next_key: cursor },
  })),
  byCursor(
    'a JSON-RPC call',
    post('/rpc', { jsonrpc: '2.0', id: 1, method: 'tools/list' }),
    'cursor',
    ({ rows, cursor }) => ({
      jsonrpc: '2.0',
      id: 1,
      result: { tools: rows, nextCursor: cursor },
    }),
  ),
  {
    name: 'an object of parameters to continue with',
    request: '/api.php?list=search',
    by: ['sroffset', 'offset'],
    body: ({ rows, end, more }) => ({
      ...(more && { continue: { sroffset: end, continue: '-||' } }),
      query: { search: rows },
    }),
  },
  {
    name: 'a page number sent in brackets',
    request: '/articles',
    by: ['pagination[page]', 'page'],
    body: ({ rows, index }) => ({ data: rows, meta: { pagination: { page: index + 1, pageCount: 5 } } }),
  },
  {
    name: 'a page whose total counts pages',
    request: '/articles',
    by: ['page[number]', 'page'],
    body: ({ rows, index }) => ({ data: rows, meta: { page: { number: index + 1, size: SIZE, total: 5 } } }),
  },
  {
    name: 'paging as JSON in a header',
    request: '/owners',
    by: ['pageNumber', 'page'],
    body: ({ rows }) => rows,
    headers: ({ index }) => ({ 'x-pagination': JSON.stringify({ CurrentPage: index + 1, TotalPages: 5 }) }),
  },
  {
    name: 'an offset with the prefix of the limit',
    request: '/incidents?sysparm_limit=5',
    by: ['sysparm_offset', 'offset'],
    body: ({ rows }) => ({ result: rows }),
    headers: () => ({ 'x-total-count': TOTAL }),
  },
  {
    name: 'a prefixed offset in the request, and no total',
    request: '/incidents?sysparm_offset=0&sysparm_limit=5',
    by: ['sysparm_offset', 'offset'],
    body: ({ rows }) => ({ result: rows }),
  },
  {
    name: 'SkipCount beside MaxResultCount',
    request: '/books?MaxResultCount=5',
    by: ['SkipCount', 'offset'],
    body: ({ rows }) => ({ totalCount: TOTAL, items: rows }),
  },
  {
    name: 'first as an offset',
    request: '/users?first=0&max=5',
    by: ['first', 'offset'],
    body: ({ rows }) => rows,
  },
];

/** Healthy APIs whose paging parameter is hard to guess. */
export const unusualNames: Dialect[] = sketches.map(sketch);
