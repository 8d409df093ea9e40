import {
  type Case,
  api,
  byKey,
  byOffset,
  byPage,
  byToken,
  day,
  hex,
  keyed,
  numbered,
  only,
  refuse,
  rows,
  size,
  uuid,
  word,
} from './case';

export const linksAndCursors: Case[] = [
  api('Gitea issues with a Link header', '/api/v1/repos/o/r/issues?state=all', numbered(58), (c, all) => {
    const p = byPage(all, c.q('page'), size(c.q('limit'), 30, 50));
    const link = `<${c.link({ page: p.page + 1 })}>; rel="next",<${c.link({ page: p.pages })}>; rel="last"`;
    return { headers: { link: p.more ? link : undefined, 'x-total-count': `${p.total}` }, body: p.list };
  }),
  api(
    'Shopify orders whose page_info forbids filters',
    '/admin/api/2024-04/orders.json?status=any&limit=15',
    numbered(47),
    (c, all) => {
      if (c.q('page') !== null) return { status: 400, body: { errors: { page: 'Use page_info' } } };
      if (c.q('page_info')) only(c, 'page_info', 'limit', 'fields');
      const p = byToken(all, c.q('page_info'), size(c.q('limit'), 50, 250));
      const next = `${c.origin}${c.path}?limit=${p.limit}&page_info=${encodeURIComponent(p.mark)}`;
      return { headers: { link: p.more ? `<${next}>; rel="next"` : undefined }, body: { orders: p.list } };
    },
  ),
  api('Sentry releases whose Link is always there', '/api/0/releases/?per_page=20', keyed(44), (c, all) => {
    const p = byOffset(all, c.q('cursor')?.split(':')[1], size(c.q('per_page'), 100));
    const part = (rel: string, cursor: string, results: boolean) =>
      `<${c.link({ cursor })}>; rel="${rel}"; results="${results}"; cursor="${cursor}"`;
    const back = part('previous', `0:${Math.max(p.start - p.limit, 0)}:1`, p.start > 0);
    return { headers: { link: `${back}, ${part('next', `0:${p.end}:0`, p.more)}` }, body: p.list };
  }),
  api(
    'Docker registry tags',
    '/v2/team/app/tags/list?n=10',
    rows(34, (i) => `v1.${100 + i}`),
    (c, all) => {
      const p = byOffset(
        all.filter((tag) => tag > (c.q('last') ?? '')),
        0,
        size(c.q('n'), 100),
      );
      const link = p.more ? `<${c.path}?last=${p.list.at(-1)}&n=${p.limit}>; rel="next"` : undefined;
      return { headers: { link }, body: { name: 'team/app', tags: p.list } };
    },
  ),
  api('Confluence content with a link under its base', '/wiki/rest/api/content', keyed(57), (c, all) => {
    const p = byOffset(all, c.q('start'), size(c.q('limit'), 25));
    const next = p.more ? `/rest/api/content?next=true&limit=${p.limit}&start=${p.end}` : undefined;
    const _links = { base: `${c.origin}/wiki`, context: '/wiki', next, self: c.origin + c.path };
    return { body: { results: p.list, start: p.start, limit: p.limit, size: p.list.length, _links } };
  }),
  api('Mailgun bounces that end on an empty page', '/v3/mg.test/bounces?limit=12', keyed(31), (c, all) => {
    const p = byKey(all, 'id', c.q('page') === 'next' ? c.q('address') : null, size(c.q('limit'), 100));
    const next = c.link({ page: 'next', address: p.list.at(-1)?.id ?? c.q('address') ?? '' });
    return { body: { items: p.list, paging: { first: `${c.origin}${c.path}?limit=${p.limit}`, next } } };
  }),
  api(
    'Salesforce query with a locator path',
    '/services/data/v60.0/query?q=SELECT+Id,Name+FROM+Account',
    rows(430, (i) => ({ attributes: { type: 'Account' }, Id: `001${hex(i)}`, Name: word(i) })),
    (c, all) => {
      const p = byOffset(all, c.path.split('-')[1], 200);
      const nextRecordsUrl = p.more ? `/services/data/v60.0/query/01gQx7-${p.end}` : undefined;
      return { body: { totalSize: p.total, done: !p.more, nextRecordsUrl, records: p.list } };
    },
    /\/query\/01gQx7-\d+$/,
  ),
  api('Microsoft Graph groups', '/v1.0/groups?$top=15', keyed(45, '', 'displayName'), (c, all) => {
    const p = byToken(all, c.q('$skiptoken'), size(c.q('$top'), 100, 999));
    const next = p.next && c.link({ $skiptoken: p.next });
    const context = `${c.origin}/v1.0/$metadata#groups`;
    return { body: { '@odata.context': context, '@odata.nextLink': next, value: p.list } };
  }),
  api('Hubeau stations with status 206', '/api/v1/stations?size=20', numbered(53, 'libelle'), (c, all) => {
    const p = byPage(all, c.q('page'), size(c.q('size'), 1000, 5000));
    const next = p.more ? c.link({ page: p.page + 1 }) : null;
    const body = { count: p.total, first: c.link({ page: 1 }), next, api_version: '1.4.1', data: p.list };
    return { status: p.more ? 206 : 200, body };
  }),
  api(
    'FHIR bundle of patients',
    '/fhir/Patient?_count=10',
    rows(36, (i) => ({ fullUrl: `urn:uuid:${uuid(i)}`, resource: { resourceType: 'Patient', id: hex(i) } })),
    (c, all) => {
      const p = byOffset(all, c.q('_getpagesoffset'), size(c.q('_count'), 20));
      const link = [{ relation: 'self', url: c.link({}) }];
      const url = `${c.origin}/fhir?_getpages=${uuid(90)}&_getpagesoffset=${p.end}&_count=${p.limit}`;
      if (p.more) link.push({ relation: 'next', url });
      return { body: { resourceType: 'Bundle', id: uuid(c.count), type: 'searchset', link, entry: p.list } };
    },
    /^\/fhir$/,
  ),
  api('Stripe customers', '/v1/customers', keyed(37, 'cus_'), (c, all) => {
    only(c, 'limit', 'starting_after');
    const p = byKey(all, 'id', c.q('starting_after'), size(c.q('limit'), 10));
    return { body: { object: 'list', url: c.path, has_more: p.more, data: p.list } };
  }),
  api('Slack channels with an empty page', '/api/conversations.list?limit=10', keyed(33, 'C'), (c, all) => {
    const withArchived = [...all.slice(0, 13), ...rows(19, () => null), ...all.slice(13)];
    const p = byToken(withArchived, c.q('cursor'), size(c.q('limit'), 100));
    const response_metadata = { next_cursor: p.next ?? '' };
    return { body: { ok: true, channels: p.list.filter(Boolean), response_metadata } };
  }),
  api(
    'Chargebee subscriptions',
    '/api/v2/subscriptions',
    keyed(34).map((s) => ({ subscription: s })),
    (c, all) => {
      const p = byToken(
        all,
        /^\["\d+","(.*)"\]$/.exec(c.q('offset') ?? '')?.[1] ?? c.q('offset'),
        size(c.q('limit'), 10),
      );
      return { body: { list: p.list, next_offset: p.next && JSON.stringify(['1709251200000', p.next]) } };
    },
  ),
  api(
    'Kubernetes pods',
    '/api/v1/pods?limit=12',
    rows(41, (i) => ({ metadata: { name: word(i), uid: uuid(i) }, status: { phase: 'Running' } })),
    (c, all) => {
      const p = byToken(all, c.q('continue'), size(c.q('limit'), 5000, 5000));
      const remainingItemCount = p.more ? p.total - p.end : undefined;
      const metadata = { resourceVersion: '88213', continue: p.next, remainingItemCount };
      return { body: { kind: 'PodList', apiVersion: 'v1', metadata, items: p.list } };
    },
  ),
  api(
    'Crossref works whose cursor never changes',
    '/works?query=kelp&cursor=*',
    rows(52, (i) => ({ DOI: `10.5555/${hex(i)}`, title: [word(i)] })),
    (c, all) => {
      only(c, 'query', 'cursor', 'rows', 'offset');
      if (c.q('cursor') && c.q('offset')) refuse('A cursor cannot be combined with an offset');
      if (c.q('cursor') === '*') c.state.set('at', 0);
      else if (c.q('cursor') && c.q('cursor') !== 'DnF1ZXJ5VGhlbkZldGNo') refuse('Unknown cursor');
      const p = byOffset(all, c.q('cursor') ? c.state.get('at') : c.q('offset'), size(c.q('rows'), 20));
      if (c.q('cursor')) c.state.set('at', p.end);
      const counts = { 'total-results': p.total, 'items-per-page': p.limit };
      const message = { 'next-cursor': 'DnF1ZXJ5VGhlbkZldGNo', ...counts, items: p.list };
      return { body: { status: 'ok', 'message-type': 'work-list', message } };
    },
  ),
  api(
    'Intrinio prices with a token named next_page',
    '/securities/X/prices?page_size=14',
    keyed(40),
    (c, all) => {
      const p = byToken(all, c.q('next_page'), size(c.q('page_size'), 100));
      return {
        body: { stock_prices: p.list, security: { id: 'sec_1', ticker: 'X' }, next_page: p.next ?? null },
      };
    },
  ),
  api('HelloAsso payments', '/v5/organizations/club/payments', numbered(49), (c, all) => {
    const p = byToken(all, c.q('continuationToken') ?? c.q('continuationtoken'), size(c.q('pageSize'), 20));
    const counts = { pageSize: p.limit, totalCount: -1, pageIndex: 1, totalPages: -1 };
    const continuationToken = p.list.length ? p.mark : undefined;
    return { body: { data: p.list, pagination: { ...counts, continuationToken } } };
  }),
  api('Coinbase Exchange fills with a cursor header', '/fills?limit=16', numbered(43).reverse(), (c, all) => {
    const older = all.filter((row) => row.id < Number(c.q('after') ?? Infinity));
    const list = older.slice(0, size(c.q('limit'), 100));
    const headers = { 'cb-before': list[0]?.id.toString(), 'cb-after': list.at(-1)?.id.toString() };
    return { headers, body: list };
  }),
  api(
    'MediaWiki all pages',
    '/w/api.php?action=query&list=allpages&format=json',
    rows(35, (i) => ({ pageid: i * 9, ns: 0, title: `Page_${100 + i}`, touched: day(i) })),
    (c, all) => {
      const rest = all.filter((row) => row.title >= (c.q('apcontinue') ?? ''));
      const limit = size(c.q('aplimit'), 10, 500);
      const next = rest[limit] && { apcontinue: rest[limit].title, continue: '-||' };
      return { body: { batchcomplete: '', continue: next, query: { allpages: rest.slice(0, limit) } } };
    },
  ),
];
