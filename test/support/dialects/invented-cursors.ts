import type { Dialect } from './dialect';
import { imitate, post } from './imitate';
import { date, email, hex, opaque, person, slug, times, title, uuid } from './made-up';
import { body, byCursor, header, query, sized } from './paging';

export const inventedCursors: Dialect[] = [
  imitate({
    name: 'a PascalCase marker in a nested envelope',
    request: '/Inventory/ListAssets?MaxItems=8',
    rows: times(21, (n) => ({ AssetId: `A-${n}`, Label: title(n) })),
    paging: byCursor(query('Marker')),
    size: sized(query('MaxItems'), 20),
    accepts: ['MaxItems'],
    reply: ({ rows, more, cursor }) => ({
      body: {
        ListAssetsResponse: {
          Result: { Assets: rows, IsTruncated: more, NextMarker: cursor },
          RequestId: uuid(0),
        },
      },
    }),
  }),
  imitate({
    name: 'kebab-case keys with an unusual noun',
    request: '/ledger/postings',
    rows: times(19, (n) => ({ 'posting-id': n, 'booked-at': date(n), amount: n * 5 })),
    paging: byCursor(query('bookmark')),
    size: 7,
    reply: ({ rows, cursor }) => ({ body: { postings: rows, 'next-bookmark': cursor ?? null } }),
  }),
  imitate({
    name: 'a continuation token that keeps its name',
    request: '/api/devices?siteId=4',
    rows: times(24, (n) => ({ deviceId: uuid(n), siteId: 4, firmware: '2.1' })),
    paging: byCursor(query('continuationToken')),
    size: 8,
    needs: [[query('siteId'), '4']],
    reply: ({ rows, start, cursor }) => ({
      body: { correlationId: uuid(-start), payload: { devices: rows, continuationToken: cursor ?? null } },
    }),
  }),
  imitate({
    name: 'a pair of cursors under pagination',
    request: '/v2/shipments?limit=6',
    rows: times(20, (n) => ({ id: `shp_${n}`, carrier: 'Kestrel Post' })),
    paging: byCursor(query('cursor')),
    size: sized(query('limit'), 20),
    reply: ({ rows, start, cursor }) => ({
      body: {
        data: rows,
        pagination: { cursors: { previous: start > 0 ? opaque(-start) : null, next: cursor ?? null } },
      },
    }),
  }),
  imitate({
    name: 'a cursor that stays set on the last page',
    request: '/feed/changes',
    rows: times(22, (n) => ({ change_id: n, path: `/docs/${slug(n)}` })),
    paging: byCursor(query('cursor')),
    size: 9,
    reply: ({ rows, more, endCursor }) => ({
      body: { entries: rows, cursor: endCursor, more_available: more },
    }),
  }),
  imitate({
    name: 'a numeric cursor past 2^53 that ends on zero',
    request: '/social/followers?count=10',
    rows: times(25, (n) => ({ uid: n, nick: person(n) })),
    paging: byCursor(query('cursor'), (count) => 1_790_000_000_000_000_001n + BigInt(count * 2)),
    size: sized(query('count'), 20),
    reply: ({ rows, cursor }) => ({
      body: { code: 0, msg: 'ok', data: { list: rows, next_cursor: cursor ?? 0, has_more: cursor ? 1 : 0 } },
    }),
  }),
  imitate({
    name: 'a timestamp with a zone as the cursor',
    request: '/audit/events?limit=10',
    rows: times(23, (n) => ({ event_id: hex(n), at: date(n), actor: email(n) })),
    paging: byCursor(query('since'), (count) => date(count).replace('Z', '+00:00')),
    size: sized(query('limit'), 50),
    reply: ({ rows, cursor }) => ({ body: { events: rows, next_since: cursor ?? null } }),
  }),
  imitate({
    name: 'a has-more flag and the last id',
    request: '/api/receipts?limit=10',
    rows: times(26, (n) => ({ id: 400 + n * 3, total: n * 11 })),
    paging: byCursor(query('after'), (count) => 400 + count * 3),
    size: sized(query('limit'), 20),
    reply: ({ rows, more }) => ({ body: { receipts: rows, hasMore: more } }),
  }),
  imitate({
    name: 'a cursor from a header into the query',
    request: '/internal/jobs',
    rows: times(18, (n) => ({ id: n, queue: 'mail', next_run_at: date(n) })),
    paging: byCursor(query('cursor')),
    size: 6,
    reply: ({ rows, start, cursor }) => ({
      headers: { 'X-Request-Id': uuid(start), 'X-Next-Cursor': cursor as string | undefined },
      body: rows,
    }),
  }),
  imitate({
    name: 'a token from a header into the same header',
    request: '/store/documents',
    rows: times(17, (n) => ({ id: uuid(n), name: title(n) })),
    paging: byCursor(header('x-continuation-token')),
    size: 7,
    reply: ({ rows, cursor }) => ({
      headers: { 'X-Continuation-Token': cursor as string | undefined },
      body: { documents: rows, count: rows.length },
    }),
  }),
  imitate({
    name: 'a token in a flat POST body',
    request: post('/rpc/ListInvoices', { AccountId: 'acc-7', MaxResults: 8 }),
    rows: times(20, (n) => ({ InvoiceNumber: `INV-${n}`, DueDate: date(n) })),
    paging: byCursor(body('NextToken')),
    size: sized(body('MaxResults'), 20),
    accepts: ['AccountId', 'MaxResults'],
    needs: [[body('AccountId'), 'acc-7']],
    reply: ({ rows, cursor }) => ({ body: { InvoiceSummaries: rows, NextToken: cursor } }),
  }),
  imitate({
    name: 'a cursor nested in a POST body',
    request: post('/crm/leads/search', { filter: { stage: 'new' }, paging: { limit: 7, cursor: null } }),
    rows: times(19, (n) => ({ leadId: n, email: email(n), stage: 'new' })),
    paging: byCursor(body('paging.cursor')),
    size: sized(body('paging.limit'), 20),
    needs: [[body('filter.stage'), 'new']],
    reply: ({ rows, total, cursor }) => ({
      body: { leads: rows, paging: { total, nextCursor: cursor ?? null } },
    }),
  }),
  imitate({
    name: 'a relative URL under an unusual key',
    request: '/hr/v1/employees',
    rows: times(22, (n) => ({ employeeNumber: 700 + n, givenName: person(n) })),
    paging: byCursor(query('pos')),
    size: 10,
    reply: ({ rows, more, cursor, path }) => ({
      body: {
        employees: rows,
        navigation: { selfHref: path(), nextHref: more ? path({ pos: cursor }) : null },
      },
    }),
  }),
  imitate({
    name: 'a next link that is only a query',
    request: '/catalog/parts?kind=bolt',
    rows: times(16, (n) => ({ sku: `B-${n}`, kind: 'bolt' })),
    paging: byCursor(query('from')),
    size: 8,
    reply: ({ request, rows, more, cursor, path }) => ({
      body: { parts: rows, meta: { next: more ? path({ from: cursor }).slice(request.path.length) : '' } },
    }),
  }),
  imitate({
    name: 'a bare URL in a header',
    request: '/exports/rows',
    rows: times(15, (n) => ({ row: n, value: title(n) })),
    paging: byCursor(query('resume')),
    size: 6,
    reply: ({ rows, more, cursor, url }) => ({
      headers: { 'X-Next-Page-Url': more ? url({ resume: cursor }) : undefined },
      body: rows,
    }),
  }),
];
