import { type Case, api, day, hex, keyed, numbered, only, post, rows, uuid, word } from './case';

const usual = (count: number) => ({
  'x-request-id': uuid(count),
  'x-ratelimit-limit': '5000',
  'x-ratelimit-remaining': `${5000 - count}`,
  'cache-control': 'private, max-age=60',
});

function record(name: string, start: string | Case['request'], body: unknown): Case {
  return api(name, start, [body], (c) => ({ headers: usual(c.count), body }));
}

function list<T>(name: string, path: string, items: T[], wrap: (all: T[], count: number) => unknown): Case {
  return api(name, path, items, (c, all) => ({ headers: usual(c.count), body: wrap(all, c.count) }));
}

export const wholeResponses: Case[] = [
  record('GitHub pull request with labels', '/repos/o/r/pulls/12', {
    id: 881,
    number: 12,
    title: 'Trim the cache',
    state: 'open',
    user: { id: 4, login: 'heron' },
    labels: numbered(3),
    requested_reviewers: numbered(2, 'login'),
    comments: 14,
    commits: 3,
  }),
  record('Shopify wrapped order', '/admin/api/2024-04/orders/450.json', {
    order: { id: 450, name: '#1001', total_price: '88.00', line_items: numbered(6, 'title'), refunds: [] },
  }),
  record('Invoice with a money total and ten lines', '/v2/invoices/INV-7', {
    id: 'INV-7',
    status: 'sent',
    currency: 'EUR',
    total: 550,
    due_date: day(40),
    lines: rows(10, (i) => ({ id: i, description: word(i), amount: i * 10 })),
  }),
  record('JSON API single article', '/articles/1', {
    data: {
      type: 'articles',
      id: '1',
      attributes: { title: 'Tides' },
      relationships: { tags: { data: rows(3, (i) => ({ type: 'tags', id: `${i}` })) } },
    },
    links: { self: '/articles/1' },
  }),
  record('Book record with a page count', '/api/books/9781', {
    isbn: '9781',
    title: 'Salt Roads',
    pages: 312,
    authors: numbered(2),
    subjects: ['travel', 'history'],
  }),
  record('Subscription with a next billing date', '/v1/subscriptions/sub_9', {
    id: 'sub_9',
    status: 'active',
    next_billing_at: day(90),
    next_invoice_id: 'in_31',
    seat_limit: 25,
    addons: keyed(4, 'ad_'),
  }),
  record('Slack wrapped user', '/api/users.info?user=U1', {
    ok: true,
    user: { id: 'U1', name: 'iris', tz_offset: 3600, teams: ['T1', 'T2'], profile: { title: 'Cook' } },
  }),
  record('GraphQL viewer record', post('/graphql', { query: '{ viewer { id name roles } }' }), {
    data: { viewer: { id: 'u_3', name: 'Jade', roles: ['admin', 'billing'] } },
  }),
  record('Elasticsearch cluster health', '/_cluster/health', {
    cluster_name: 'dune',
    status: 'green',
    timed_out: false,
    number_of_nodes: 3,
    active_shards: 40,
  }),
  list(
    'Unpaged list of exactly fifty states',
    '/api/states',
    rows(50, (i) => ({ code: `S${i}`, name: word(i) })),
    (all) => all,
  ),
  list(
    'Unpaged top hundred chart',
    '/v1/charts/hot',
    rows(100, (i) => ({ rank: i, title: word(i) })),
    (all) => ({ chart: 'hot', week: '2024-03-02', entries: all }),
  ),
  list(
    'Hacker News story ids',
    '/v0/askstories.json',
    rows(57, (i) => 39_000_000 - i * 41),
    (all) => all,
  ),
  list(
    'Azure DevOps repositories with a count',
    '/org/_apis/git/repositories?api-version=7.1',
    keyed(23),
    (all) => ({ value: all, count: all.length }),
  ),
  list('Cloudflare list with empty errors', '/client/v4/zones/z/settings', keyed(27), (all) => ({
    success: true,
    errors: [],
    messages: [],
    result: all,
  })),
  list('OpenAI models', '/v1/models', keyed(31, 'model-'), (all) => ({ object: 'list', data: all })),
  list('Envelope with a changing trace id', '/api/v2/warehouses', numbered(20), (all, count) => ({
    code: 0,
    msg: 'success',
    traceId: uuid(count),
    timestamp: 1709251200000 + count,
    data: all,
  })),
  list('Google calendars with a sync token', '/calendar/v3/users/me/calendarList', keyed(7), (all) => ({
    kind: 'calendar#calendarList',
    etag: '"p33g"',
    nextSyncToken: 'CJjq8ZbT0oQDEhA=',
    items: all,
  })),
  list('Data Dragon champions mapped by id', '/cdn/14.4/data/champion.json', keyed(36, 'c'), (all) => ({
    type: 'champion',
    version: '14.4',
    data: Object.fromEntries(all.map((row) => [row.id, row])),
  })),
  list(
    'Firebase bare map by push id',
    '/notes.json',
    rows(24, (i) => ({ text: word(i), at: day(i) })),
    (all) => Object.fromEntries(all.map((row, i) => [`-Nq${hex(i)}`, row])),
  ),
  list('Empty Django list', '/api/alerts/?status=open', [], (all) => ({
    count: 0,
    next: null,
    previous: null,
    results: all,
  })),
  api('Strict unpaged list of twenty five regions', '/v1/regions', keyed(25), (c, all) => {
    only(c);
    return { headers: usual(c.count), body: { regions: all } };
  }),
  api(
    'Vehicle feed with a fresh timestamp and a docs link',
    '/v1/vehicles',
    rows(30, (i) => ({ id: hex(i), route: word(i % 5) })),
    (c, all) => ({
      headers: { ...usual(c.count), link: `<${c.origin}/docs>; rel="describedby"` },
      body: { generated_at: day(c.count), ttl: 30, vehicles: all },
    }),
  ),
];
