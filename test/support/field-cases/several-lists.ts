import {
  type Case,
  api,
  byOffset,
  byPage,
  byToken,
  day,
  hex,
  keyed,
  numbered,
  post,
  rows,
  size,
  word,
} from './case';

const byId = <T extends { id: string | number }>(list: T[]) =>
  Object.fromEntries(list.map((row) => [row.id, row]));

export const severalLists: Case[] = [
  api(
    'Zendesk tickets with more side-loaded users than tickets',
    '/api/v2/tickets?include=users&per_page=10',
    rows(34, (i) => ({ id: i, subject: word(i), requester_id: 500 + i, assignee_id: 900 + (i % 4) })),
    (c, all) => {
      const p = byPage(all, c.q('page'), size(c.q('per_page'), 100));
      const ids = new Set(p.list.flatMap((ticket) => [ticket.requester_id, ticket.assignee_id]));
      const users = [...ids].map((id) => ({ id, name: word(id) }));
      const next_page = p.more ? c.link({ page: p.page + 1 }) : null;
      return { body: { tickets: p.list, users, next_page, count: p.total } };
    },
  ),
  api(
    'JSON API episodes with included people',
    '/episodes?include=guests&page[size]=8',
    rows(29, (i) => ({ type: 'episodes', id: `${i}`, attributes: { title: word(i) } })),
    (c, all) => {
      const p = byPage(all, c.q('page[number]'), size(c.q('page[size]'), 20));
      const included = p.list.flatMap((e) => rows(2, (i) => ({ type: 'people', id: `${e.id}-${i}` })));
      const links = { next: p.more ? c.link({ 'page[number]': p.page + 1 }) : null };
      return { body: { data: p.list, included, links } };
    },
  ),
  api(
    'X search with includes',
    '/2/tweets/search/recent?query=kelp&expansions=author_id',
    keyed(37, '', 'text'),
    (c, all) => {
      const p = byToken(all, c.q('next_token') ?? c.q('pagination_token'), size(c.q('max_results'), 10));
      const meta = { newest_id: p.list[0]?.id, oldest_id: p.list.at(-1)?.id, result_count: p.list.length };
      return {
        body: { data: p.list, includes: { users: keyed(6, 'u') }, meta: { ...meta, next_token: p.next } },
      };
    },
  ),
  api(
    'Kraken closed orders mapped by id',
    post('/0/private/ClosedOrders', 'trades=false', { 'Content-Type': 'application/x-www-form-urlencoded' }),
    rows(123, (i) => ({ status: 'closed', opentm: 1709251200 - i * 60, vol: `${i}.5` })),
    (c, all) => {
      const p = byOffset(all, new URLSearchParams(c.body).get('ofs'), 50);
      const closed = Object.fromEntries(p.list.map((row, i) => [`O${hex(p.start + i).toUpperCase()}`, row]));
      return { body: { error: [], result: { closed, count: p.total } } };
    },
  ),
  api(
    'Mattermost posts with an order and a map',
    '/api/v4/channels/c/posts?per_page=15',
    keyed(41, 'p', 'message'),
    (c, all) => {
      const p = byPage(all, c.q('page'), size(c.q('per_page'), 60, 200), 0);
      const near = { next_post_id: all[p.start - 1]?.id ?? '', prev_post_id: all[p.end]?.id ?? '' };
      return { body: { order: p.list.map((row) => row.id), posts: byId(p.list), ...near } };
    },
  ),
  api(
    'QuickBooks Time timesheets mapped by id',
    '/api/v1/timesheets?limit=20',
    numbered(52, 'notes'),
    (c, all) => {
      const p = byPage(all, c.q('page'), size(c.q('limit'), 200, 200));
      const supplemental_data = { users: byId(numbered(3)), jobcodes: byId(numbered(5)) };
      return { body: { results: { timesheets: byId(p.list) }, more: p.more, supplemental_data } };
    },
  ),
  api(
    'Discourse topics after a longer user list',
    '/latest.json',
    numbered(68, 'title'),
    (c, all) => {
      const p = byPage(all, c.q('page'), 30, 0);
      const more_topics_url = p.more ? `/latest?no_definitions=true&page=${p.page}` : undefined;
      const users = rows(44, (i) => ({ id: p.start + i, username: word(p.start + i) }));
      return {
        body: { users, primary_groups: [], topic_list: { per_page: 30, more_topics_url, topics: p.list } },
      };
    },
    /^\/latest$/,
  ),
  api('Shop search with long facets', '/search?q=lamp&limit=10', keyed(35, 'sku_'), (c, all) => {
    const p = byOffset(all, c.q('offset'), size(c.q('limit'), 50));
    const available_filters = rows(18, (i) => ({ id: `f${i}`, name: word(i), results: i }));
    const paging = { total: p.total, offset: p.start, limit: p.limit };
    return { body: { query: 'lamp', paging, available_sorts: keyed(3), results: p.list, available_filters } };
  }),
  api(
    'ArcGIS features beside their fields',
    '/FeatureServer/0/query?where=1%3D1&f=json&resultRecordCount=10',
    rows(33, (i) => ({ attributes: { OBJECTID: i, NAME: word(i) } })),
    (c, all) => {
      const p = byOffset(all, c.q('resultOffset'), size(c.q('resultRecordCount'), 1000, 1000));
      const fields = rows(14, (i) => ({ name: `FIELD_${i}`, type: 'esriFieldTypeString' }));
      return {
        body: {
          objectIdFieldName: 'OBJECTID',
          fields,
          features: p.list,
          exceededTransferLimit: p.more || undefined,
        },
      };
    },
  ),
  api(
    'World Bank metadata and rows in one array',
    '/v2/country?format=json&per_page=20',
    keyed(56),
    (c, all) => {
      const p = byPage(all, c.q('page'), size(c.q('per_page'), 50));
      return { body: [{ page: p.page, pages: p.pages, per_page: `${p.limit}`, total: p.total }, p.list] };
    },
  ),
  api(
    'Cloud Storage objects beside prefixes',
    '/storage/v1/b/b/o?delimiter=/&maxResults=12',
    rows(31, (i) => ({ name: `z-${word(i)}`, updated: day(i) })),
    (c, all) => {
      const p = byToken<string | object>(
        [...rows(8, (i) => `dir${i}/`), ...all],
        c.q('pageToken'),
        size(c.q('maxResults'), 1000, 1000),
      );
      const prefixes = p.list.filter((entry) => typeof entry === 'string');
      const items = p.list.filter((entry) => typeof entry !== 'string');
      return {
        body: {
          kind: 'storage#objects',
          nextPageToken: p.next,
          prefixes: prefixes.length ? prefixes : undefined,
          items,
        },
      };
    },
  ),
];
