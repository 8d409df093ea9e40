import {
  type Case,
  api,
  argument,
  byOffset,
  byPage,
  byToken,
  hex,
  int,
  keyed,
  numbered,
  post,
  refuse,
  rows,
  size,
  uuid,
  word,
} from './case';

export const offsetsAndSearches: Case[] = [
  api(
    'Bitrix24 leads',
    '/rest/crm.lead.list.json',
    rows(127, (i) => ({ ID: `${i}`, TITLE: word(i) })),
    (c, all) => {
      const p = byOffset(all, c.q('start'), 50);
      const time = { start: 1709251200.25 + c.count, finish: 1709251200.5 + c.count, duration: 0.25 };
      return { body: { result: p.list, next: p.more ? p.end : undefined, total: p.total, time } };
    },
  ),
  api(
    'Kevel sites',
    '/v1/site?pageSize=15',
    rows(46, (i) => ({ Id: i, Title: word(i) })),
    (c, all) => {
      const p = byPage(all, c.q('page'), size(c.q('pageSize'), 500, 500));
      return {
        body: { pageSize: p.limit, page: p.page, totalPages: p.pages, totalItems: p.total, items: p.list },
      };
    },
  ),
  api('NeetoDesk tickets', '/api/v1/public/tickets', keyed(71, '', 'subject'), (c, all) => {
    const p = byPage(all, c.q('page_number'), size(c.q('page_size'), 30));
    const pagination = {
      total_records: p.total,
      current_page_number: p.page,
      total_pages: p.pages,
      page_size: p.limit,
    };
    return { body: { tickets: p.list, pagination } };
  }),
  api('Spring Data page counted from zero', '/api/invoices?sort=id,asc', numbered(54), (c, all) => {
    const p = byPage(all, c.q('page'), size(c.q('size'), 20), 0);
    const pageable = { pageNumber: p.page - 1, pageSize: p.limit, offset: p.start, paged: true };
    const counts = { totalElements: p.total, totalPages: p.pages, number: p.page - 1, size: p.limit };
    return { body: { content: p.list, pageable, ...counts, first: p.start === 0, last: !p.more } };
  }),
  api('SCIM users counted from one', '/scim/v2/Users?count=15', keyed(38, '', 'userName'), (c, all) => {
    const p = byOffset(all, Math.max(int(c.q('startIndex'), 1) - 1, 0), size(c.q('count'), 100));
    const schemas = ['urn:ietf:params:scim:api:messages:2.0:ListResponse'];
    const counts = { totalResults: p.total, startIndex: p.start + 1, itemsPerPage: p.list.length };
    return { body: { schemas, ...counts, Resources: p.list } };
  }),
  api('WordPress posts', '/wp-json/wp/v2/posts', numbered(40, 'slug'), (c, all) => {
    const p = byPage(all, c.q('page'), size(c.q('per_page'), 10));
    if (p.page > p.pages) return { status: 400, body: { code: 'rest_post_invalid_page_number' } };
    const link = p.more ? `<${c.link({ page: p.page + 1 })}>; rel="next"` : undefined;
    return { headers: { link, 'x-wp-total': `${p.total}`, 'x-wp-totalpages': `${p.pages}` }, body: p.list };
  }),
  api('Mailchimp members', '/3.0/lists/a1/members', keyed(43, '', 'full_name'), (c, all) => {
    const p = byOffset(all, c.q('offset'), size(c.q('count'), 10, 1000));
    const _links = [{ rel: 'self', href: c.origin + c.path, method: 'GET' }];
    return { body: { members: p.list, list_id: 'a1', total_items: p.total, _links } };
  }),
  api('Last.fm top artists', '/2.0/?method=chart.gettopartists&format=json&limit=12', keyed(39), (c, all) => {
    const p = byPage(all, c.q('page'), size(c.q('limit'), 50));
    const attr = { page: `${p.page}`, perPage: `${p.limit}`, totalPages: `${p.pages}`, total: `${p.total}` };
    return { body: { artists: { artist: p.list, '@attr': attr } } };
  }),
  api('Korean open data portal', '/svc/getTrails?pageNo=1&numOfRows=10&type=json', numbered(37), (c, all) => {
    const p = byPage(all, c.q('pageNo'), size(c.q('numOfRows'), 10));
    const items = p.list.length ? { item: p.list } : '';
    const body = { items, numOfRows: p.limit, pageNo: p.page, totalCount: p.total };
    return { body: { response: { header: { resultCode: '00', resultMsg: 'OK' }, body } } };
  }),
  api('Notion database query', post('/v1/databases/d1/query', { page_size: 15 }), keyed(48), (c, all) => {
    const p = byToken(all, c.b('start_cursor'), size(c.b('page_size'), 100));
    return { body: { object: 'list', results: p.list, next_cursor: p.next ?? null, has_more: p.more } };
  }),
  api('HubSpot deal search', post('/crm/v3/objects/deals/search', { query: 'a' }), keyed(42), (c, all) => {
    const p = byOffset(all, c.b('after'), size(c.b('limit'), 10, 200));
    const paging = p.more ? { next: { after: `${p.end}` } } : undefined;
    return { body: { total: p.total, results: p.list, paging } };
  }),
  api(
    'Plaid transactions with nested options',
    post('/transactions/get', { start_date: '2024-01-01', end_date: '2024-06-30', options: { count: 20 } }),
    rows(55, (i) => ({ transaction_id: hex(i), account_id: 'a1', amount: i * 1.5 })),
    (c, all) => {
      const known = ['start_date', 'end_date', 'options'];
      if (Object.keys(c.b() ?? {}).some((key) => !known.includes(key))) refuse('UNKNOWN_FIELDS');
      const p = byOffset(all, c.b('options', 'offset'), size(c.b('options', 'count'), 100, 500));
      const accounts = [{ account_id: 'a1', name: 'Checking' }];
      return {
        body: { accounts, transactions: p.list, total_transactions: p.total, request_id: hex(c.count) },
      };
    },
  ),
  api(
    'DynamoDB scan',
    post('/', { TableName: 'parts', Limit: 11 }, { 'X-Amz-Target': 'DynamoDB_20120810.Scan' }),
    rows(33, (i) => ({ pk: { S: hex(i) }, label: { S: word(i) } })),
    (c, all) => {
      const start = all.findIndex((row) => row.pk.S === c.b('ExclusiveStartKey', 'pk', 'S')) + 1;
      const { list, limit } = byOffset(all, start, size(c.b('Limit'), 1000, 1000));
      const LastEvaluatedKey = list.length === limit ? { pk: list.at(-1)?.pk } : undefined;
      return { body: { Count: list.length, Items: list, LastEvaluatedKey, ScannedCount: list.length } };
    },
  ),
  api(
    'Qdrant scroll',
    post('/collections/c/points/scroll', { with_payload: true }),
    numbered(36),
    (c, all) => {
      const rest = all.filter((row) => row.id >= int(c.b('offset'), 0));
      const limit = size(c.b('limit'), 10);
      const result = { points: rest.slice(0, limit), next_page_offset: rest[limit]?.id ?? null };
      return { body: { result, status: 'ok', time: 0.001 * c.count } };
    },
  ),
  api(
    'Linear issues over GraphQL',
    post('/graphql', {
      query:
        'query($c: String) { issues(first: 15, after: $c) ' +
        '{ nodes { id title } pageInfo { hasNextPage endCursor } } }',
      variables: { c: null },
    }),
    rows(50, (i) => ({ id: uuid(i), title: word(i) })),
    (c, all) => {
      const p = byToken(all, argument(c, 'after'), size(argument(c, 'first'), 50));
      return {
        body: { data: { issues: { nodes: p.list, pageInfo: { hasNextPage: p.more, endCursor: p.mark } } } },
      };
    },
  ),
  api(
    'Saleor products with edge cursors only',
    post('/graphql/', {
      query:
        'query($n: Int, $after: String) { products(first: $n, after: $after) ' +
        '{ edges { cursor node { id name } } pageInfo { hasNextPage } } }',
      variables: { n: 12 },
    }),
    rows(41, (i) => ({ id: hex(i), name: word(i) })),
    (c, all) => {
      const p = byToken(all, argument(c, 'after'), size(argument(c, 'first'), 100));
      const edges = p.list.map((node, i) => ({ cursor: byOffset(all, p.start + i, 1).mark, node }));
      return { body: { data: { products: { edges, pageInfo: { hasNextPage: p.more } } } } };
    },
  ),
  api(
    'AniList media with a page variable',
    post('/', {
      query:
        'query($p: Int) { Page(page: $p, perPage: 10) ' +
        '{ pageInfo { currentPage hasNextPage } media { id } } }',
      variables: { p: 1 },
    }),
    rows(32, (i) => ({ id: i * 13 })),
    (c, all) => {
      const p = byPage(all, argument(c, 'page'), size(argument(c, 'perPage'), 50, 50));
      return {
        body: { data: { Page: { pageInfo: { currentPage: p.page, hasNextPage: p.more }, media: p.list } } },
      };
    },
  ),
];
