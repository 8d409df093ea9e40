import type { Reply } from '../server';
import type { Dialect } from './dialect';
import { type Slice, imitate } from './imitate';
import { date, email, person, slug, times, title, uuid } from './made-up';
import { byCursor, byPage, query, sized } from './paging';

const product = (n: number): object => ({ id: n, name: title(n), price: '12.50', created_at: date(n) });

/** Laravel's paging buttons, which outnumber the items of a page. */
function buttons({ page, pages, more, url }: Slice<unknown>): object[] {
  return [
    { url: page > 1 ? url({ page: page - 1 }) : null, label: '&laquo; Previous', active: false },
    ...times(pages, (n) => ({ url: url({ page: n }), label: String(n), active: n === page })),
    { url: more ? url({ page: page + 1 }) : null, label: 'Next &raquo;', active: false },
  ];
}

function withPhpSlashes(body: object): Reply {
  return { body: JSON.stringify(body).replaceAll('/', '\\/') };
}

export const nextUrlDialects: Dialect[] = [
  imitate({
    name: 'Django REST',
    request: '/api/products/?in_stock=true',
    rows: times(23, product),
    paging: byPage(query('page')),
    size: 10,
    reply: ({ rows, total, page, more, url }) => ({
      body: {
        count: total,
        next: more ? url({ page: page + 1 }) : null,
        previous: page > 1 ? url({ page: page - 1 }) : null,
        results: rows,
      },
    }),
  }),
  imitate({
    name: 'Django REST with cursors',
    request: '/api/products/',
    rows: times(23, product),
    paging: byCursor(query('cursor')),
    size: 10,
    refuse: (detail) => ({ status: 404, body: { detail } }),
    reply: ({ rows, more, cursor, url }) => ({
      body: { next: more ? url({ cursor }) : null, previous: null, results: rows },
    }),
  }),
  imitate({
    name: 'Bitbucket Cloud',
    request: '/2.0/repositories/acme',
    rows: times(24, (n) => ({
      type: 'repository',
      uuid: `{${uuid(n)}}`,
      full_name: `acme/${slug(n)}`,
      size: n * 900,
    })),
    paging: byPage(query('page')),
    size: sized(query('pagelen'), 10),
    reply: ({ rows, total, size, page, more, url }) => ({
      body: {
        values: rows,
        pagelen: size,
        size: total,
        page,
        next: more ? url({ page: page + 1 }) : undefined,
      },
    }),
  }),
  imitate({
    name: 'Microsoft Graph',
    request: '/v1.0/users?$top=10&$count=true',
    rows: times(26, (n) => ({ id: uuid(n), displayName: person(n), mail: email(n), businessPhones: [] })),
    paging: byCursor(query('$skiptoken')),
    size: sized(query('$top'), 100),
    reply: ({ request, rows, start, total, more, cursor, url }) => ({
      body: {
        '@odata.context': `${request.origin}/v1.0/$metadata#users`,
        '@odata.count': start === 0 ? total : undefined,
        '@odata.nextLink': more ? url({ $skiptoken: cursor }).replaceAll('%24', '$') : undefined,
        value: rows,
      },
    }),
  }),
  imitate({
    name: 'OData with a relative link',
    request: '/odata/Products',
    rows: times(22, (n) => ({ ProductID: n, ProductName: title(n), Discontinued: false })),
    paging: byCursor(query('$skiptoken')),
    size: 8,
    reply: ({ request, rows, more, cursor }) => ({
      body: {
        '@odata.context': `${request.origin}/odata/$metadata#Products`,
        value: rows,
        '@odata.nextLink': more ? `Products?$skiptoken=${encodeURIComponent(String(cursor))}` : undefined,
      },
    }),
  }),
  ...['', '{&sort}'].map((template) =>
    imitate({
      name: template ? 'Spring HAL with templated links' : 'HAL',
      request: '/api/products?size=10',
      rows: times(27, (n) => ({
        name: title(n),
        price: n * 3,
        _links: { self: { href: `/api/products/${n}` } },
      })),
      paging: byPage(query('page'), 0),
      size: sized(query('size'), 20),
      reply: ({ rows, size, total, page, pages, more, url }) => {
        const at = (to: number): object => ({
          href: url({ page: to }) + template,
          ...(template && { templated: true }),
        });
        return {
          headers: { 'content-type': 'application/hal+json' },
          body: {
            _embedded: { products: rows },
            _links: {
              first: at(0),
              self: at(page - 1),
              next: more ? at(page) : undefined,
              last: at(pages - 1),
            },
            page: { size, totalElements: total, totalPages: pages, number: page - 1 },
          },
        };
      },
    }),
  ),
  ...[false, true].map((objects) =>
    imitate({
      name: objects ? 'JSON:API with link objects' : 'JSON:API',
      request: '/articles?include=comments&page%5Bsize%5D=5',
      rows: times(13, (n) => ({ type: 'articles', id: String(n), attributes: { title: title(n) } })),
      paging: byCursor(query('page[after]')),
      size: sized(query('page[size]'), 10),
      accepts: ['include', 'page[size]'],
      refuse: (detail) => ({ status: 400, body: { errors: [{ status: '400', detail }] } }),
      reply: ({ rows, start, more, cursor, url }) => {
        const link = (href: string): unknown => (objects ? { href } : href);
        return {
          headers: { 'content-type': 'application/vnd.api+json' },
          body: {
            links: { self: link(url()), next: more ? link(url({ 'page[after]': cursor })) : null },
            included: times(rows.length * 3, (n) => ({
              type: 'comments',
              id: String(start * 3 + n),
              attributes: { body: title(n) },
            })),
            data: rows,
          },
        };
      },
    }),
  ),
  imitate({
    name: 'Laravel paginator',
    request: '/api/products',
    rows: times(23, product),
    paging: byPage(query('page')),
    size: 5,
    reply: (slice) => {
      const { rows, start, end, size, total, page, pages, more, url } = slice;
      return withPhpSlashes({
        current_page: page,
        data: rows,
        first_page_url: url({ page: 1 }),
        from: start + 1,
        last_page: pages,
        last_page_url: url({ page: pages }),
        links: buttons(slice),
        next_page_url: more ? url({ page: page + 1 }) : null,
        path: url({ page: undefined }),
        per_page: size,
        prev_page_url: page > 1 ? url({ page: page - 1 }) : null,
        to: end,
        total,
      });
    },
  }),
  imitate({
    name: 'Laravel resource collection',
    request: '/api/products',
    rows: times(23, product),
    paging: byPage(query('page')),
    size: 5,
    reply: (slice) => {
      const { rows, start, end, size, total, page, pages, more, url } = slice;
      return withPhpSlashes({
        data: rows,
        links: {
          first: url({ page: 1 }),
          last: url({ page: pages }),
          prev: page > 1 ? url({ page: page - 1 }) : null,
          next: more ? url({ page: page + 1 }) : null,
        },
        meta: {
          current_page: page,
          from: start + 1,
          last_page: pages,
          links: buttons(slice),
          per_page: size,
          to: end,
          total,
        },
      });
    },
  }),
];
