import type { Dialect } from './dialect';
import { imitate, post } from './imitate';
import { email, hex, person, times, title, uuid } from './made-up';
import { body, byOffset, byPage, query, sized } from './paging';

export const inventedCounted: Dialect[] = [
  imitate({
    name: 'page numbers from 0 with a last flag',
    request: '/api/claims',
    rows: times(30, (n) => ({ id: n, claimant: person(n) })),
    paging: byPage(query('page'), 0),
    size: sized(query('size'), 10),
    reply: ({ rows, page, pages, size, total, more }) => ({
      body: {
        content: rows,
        pageable: { pageNumber: page - 1, pageSize: size, offset: (page - 1) * size },
        totalElements: total,
        totalPages: pages,
        last: !more,
        first: page === 1,
        number: page - 1,
        size,
      },
    }),
  }),
  imitate({
    name: 'a PascalCase page index',
    request: '/api/Patients/GetAll',
    rows: times(23, (n) => ({ PatientId: n, FullName: person(n) })),
    paging: byPage(query('PageIndex')),
    size: sized(query('PageSize'), 10),
    reply: ({ rows, page, pages, size, total, more }) => ({
      body: {
        Succeeded: true,
        Errors: [],
        Data: {
          Items: rows,
          PageIndex: page,
          PageSize: size,
          TotalPages: pages,
          TotalCount: total,
          HasNextPage: more,
        },
      },
    }),
  }),
  imitate({
    name: 'a current page and a total, with no page count',
    request: '/mall/goods?pageNo=1&pageSize=8',
    rows: times(24, (n) => ({ goodsId: n, goodsName: title(n) })),
    paging: byPage(query('pageNo')),
    size: sized(query('pageSize'), 10),
    reply: ({ rows, page, size, total }) => ({
      body: { code: 200, message: 'success', result: { records: rows, current: page, size, total } },
    }),
  }),
  imitate({
    name: 'a next that is a page number',
    request: '/v1/recipes',
    rows: times(19, (n) => ({ id: n, name: title(n), ingredients: ['salt', 'rye'] })),
    paging: byPage(query('page')),
    size: 8,
    reply: ({ rows, page, more }) => ({
      body: {
        recipes: rows,
        pagination: { prev: page > 1 ? page - 1 : null, current: page, next: more ? page + 1 : null },
      },
    }),
  }),
  imitate({
    name: 'numbers in strings, and the last page served again past the end',
    request: '/legacy/members.php?format=json',
    rows: times(20, (n) => ({ member_no: String(n), name: person(n) })),
    size: 10,
    paging: {
      slot: query('page'),
      start: (page, size, total) => Math.min((Number(page) - 1) * size, total - size),
    },
    reply: ({ rows, page, pages, total }) => ({
      body: {
        status: 'OK',
        page: String(page),
        num_pages: String(pages),
        num_results: String(total),
        members: rows,
      },
    }),
  }),
  imitate({
    name: 'a capped limit that the response does not echo',
    request: '/warehouse/stock?offset=0&limit=100',
    rows: times(36, (n) => ({ sku: `S-${n}`, on_hand: n * 2 })),
    paging: byOffset(query('offset')),
    size: sized(query('limit'), 12, 12),
    reply: ({ rows, total }) => ({ body: { stock: rows, total_count: total } }),
  }),
  imitate({
    name: 'an offset counted from 1',
    request: '/directory/Users?count=10',
    rows: times(25, (n) => ({ id: uuid(n), userName: email(n) })),
    paging: byOffset(query('startIndex'), 1),
    size: sized(query('count'), 20),
    reply: ({ rows, start, total }) => ({
      body: {
        schemas: ['urn:acme:list'],
        totalResults: total,
        startIndex: start + 1,
        itemsPerPage: rows.length,
        Resources: rows,
      },
    }),
  }),
  imitate({
    name: 'a bare array by skip and take',
    request: '/api/bookings?skip=0&take=10',
    rows: times(30, (n) => ({ bookingId: n, guest: person(n) })),
    paging: byOffset(query('skip')),
    size: sized(query('take'), 10),
    reply: ({ rows }) => ({ body: rows }),
  }),
  imitate({
    name: 'a bare array by page, from 0',
    request: '/api/sensors?page=0&page_size=7',
    rows: times(24, (n) => ({ id: n, reading: n / 4 })),
    paging: byPage(query('page'), 0),
    size: sized(query('page_size'), 10),
    reply: ({ rows }) => ({ body: rows }),
  }),
  imitate({
    name: 'a bare array whose limit is silently capped',
    request: '/api/tickets?limit=50&offset=0',
    rows: times(47, (n) => ({ id: n, subject: title(n) })),
    paging: byOffset(query('offset')),
    size: sized(query('limit'), 20, 20),
    reply: ({ rows }) => ({ body: rows }),
  }),
  imitate({
    name: 'a bare array with its counts in headers',
    request: '/api/vendors',
    rows: times(27, (n) => ({ id: n, name: title(n) })),
    paging: byPage(query('page')),
    size: 9,
    reply: ({ rows, page, pages, total }) => ({
      headers: {
        'X-Pagination-Current-Page': page,
        'X-Pagination-Page-Count': pages,
        'X-Pagination-Total-Count': total,
      },
      body: rows,
    }),
  }),
  imitate({
    name: 'an offset in a POST body',
    request: post('/reports/query', { report: 'sales', start: 0, rows: 10 }),
    rows: times(28, (n) => ({ saleId: n, region: 'north' })),
    paging: byOffset(body('start')),
    size: sized(body('rows'), 10),
    accepts: ['report', 'rows'],
    needs: [[body('report'), 'sales']],
    reply: ({ rows, start, total }) => ({
      body: { header: { status: 0, elapsed: 4 }, response: { numFound: total, start, docs: rows } },
    }),
  }),
  imitate({
    name: 'a page number nested in a POST body',
    request: post('/fleet/search', { criteria: { fuel: 'electric' }, page: { number: 1, size: 6 } }),
    rows: times(18, (n) => ({ vin: hex(n, 17), fuel: 'electric' })),
    paging: byPage(body('page.number')),
    size: sized(body('page.size'), 10),
    needs: [[body('criteria.fuel'), 'electric']],
    reply: ({ rows, page, pages, size }) => ({
      body: { vehicles: rows, page: { number: page, size, totalPages: pages } },
    }),
  }),
];
