import {
  type Case,
  argument,
  broken,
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

export const brokenAndCapped: Case[] = [
  broken(
    'GitHub search stops at a thousand',
    '/search/issues?q=leak&per_page=100',
    numbered(1140),
    (c, all) => {
      const p = byPage(all.slice(0, 1000), c.q('page'), size(c.q('per_page'), 30));
      if (p.start >= 1000)
        return { status: 422, body: { message: 'Results past the first 1000 are not served' } };
      const link = p.more ? `<${c.link({ page: p.page + 1 })}>; rel="next"` : undefined;
      return {
        headers: { link },
        body: { total_count: all.length, incomplete_results: false, items: p.list },
      };
    },
  ),
  broken(
    'Algolia page count clipped by its limit',
    post('/1/indexes/i/query', { query: '' }),
    keyed(95),
    (c, all) => {
      const p = byPage(all.slice(0, 60), c.b('page'), size(c.b('hitsPerPage'), 20, 1000), 0);
      return {
        body: { hits: p.list, nbHits: all.length, page: p.page - 1, nbPages: p.pages, hitsPerPage: p.limit },
      };
    },
  ),
  broken('NewsAPI free plan cap', '/v2/everything?q=tide&pageSize=25', keyed(160, '', 'title'), (c, all) => {
    const p = byPage(all, c.q('page'), size(c.q('pageSize'), 100));
    if (p.end > 100) return { status: 426, body: { status: 'error', code: 'maximumResultsReached' } };
    return { body: { status: 'ok', totalResults: p.total, articles: p.list } };
  }),
  broken(
    'GitHub tree marked truncated',
    '/repos/o/r/git/trees/main?recursive=1',
    rows(60, (i) => ({ path: word(i), type: 'blob', sha: hex(i) })),
    (_, all) => ({
      body: { sha: hex(900), tree: all.slice(0, 43), truncated: true },
    }),
  ),
  broken(
    'Elasticsearch search with a failed shard',
    post('/logs/_search', { size: 20 }),
    rows(48, (i) => ({ _id: hex(i), _source: { text: word(i) } })),
    (c, all) => {
      const p = byOffset(
        all.filter((_, i) => i % 3),
        c.b('from'),
        size(c.b('size'), 10),
      );
      const failures = [{ shard: 0, reason: { type: 'node_not_connected_exception' } }];
      const _shards = { total: 3, successful: 2, skipped: 0, failed: 1, failures };
      return {
        body: {
          took: 9,
          timed_out: false,
          _shards,
          hits: { total: { value: p.total, relation: 'eq' }, hits: p.list },
        },
      };
    },
  ),
  broken(
    'BigQuery job that never finishes',
    '/bigquery/v2/projects/p/queries/job_1',
    rows(30, (i) => ({ f: [{ v: word(i) }] })),
    () => ({
      body: {
        kind: 'bigquery#getQueryResultsResponse',
        jobReference: { projectId: 'p', jobId: 'job_1' },
        jobComplete: false,
      },
    }),
  ),
  broken(
    'CloudWatch Insights query still running',
    post('/', { queryId: 'q-1' }, { 'X-Amz-Target': 'Logs_20140328.GetQueryResults' }),
    rows(40, (i) => [{ field: '@timestamp', value: day(i) }]),
    (_, all) => ({
      body: {
        results: all.slice(0, 17),
        statistics: { recordsMatched: 17, recordsScanned: 880 },
        status: 'Running',
      },
    }),
  ),
  broken(
    'Tied sort keys repeat one row and hide another',
    '/api/public/datasets?limit=10',
    keyed(42),
    (c, all) => {
      const shuffled = all.map((row, i) => (i === 10 || i === 30 ? all[i - 1] : row));
      const p = byPage(shuffled, c.q('page'), size(c.q('limit'), 10, 10));
      return {
        body: {
          data: p.list,
          meta: { page: p.page, limit: p.limit, totalItems: p.total, totalPages: p.pages },
        },
      };
    },
  ),
  broken('Slack error inside a 200 in mid-walk', '/api/users.list?limit=15', keyed(55, 'U'), (c, all) => {
    const p = byToken(all, c.q('cursor'), size(c.q('limit'), 15, 15));
    if (p.start >= 30) return { body: { ok: false, error: 'internal_error' } };
    return { body: { ok: true, members: p.list, response_metadata: { next_cursor: p.next } } };
  }),
  broken(
    'GraphQL timeout with a null connection in mid-walk',
    post('/graphql', {
      query:
        'query($after: String) { orders(first: 10, after: $after) ' +
        '{ nodes { id } pageInfo { hasNextPage endCursor } } }',
      variables: {},
    }),
    rows(44, (i) => ({ id: hex(i) })),
    (c, all) => {
      const p = byToken(all, argument(c, 'after'), size(argument(c, 'first'), 10));
      if (p.end > 20)
        return { body: { data: { orders: null }, errors: [{ message: 'Timed out', path: ['orders'] }] } };
      return {
        body: { data: { orders: { nodes: p.list, pageInfo: { hasNextPage: true, endCursor: p.mark } } } },
      };
    },
  ),
  broken(
    'ServiceNow rows hidden after counting',
    '/api/now/table/incident?sysparm_limit=15',
    keyed(50),
    (c, all) => {
      const p = byOffset(all, c.q('sysparm_offset'), size(c.q('sysparm_limit'), 10000, 10000));
      const link = p.more ? `<${c.link({ sysparm_offset: p.end })}>;rel="next"` : undefined;
      const result = p.list.filter((_, i) => (p.start + i) % 7 !== 3);
      return { headers: { link, 'x-total-count': `${p.total}` }, body: { result } };
    },
  ),
  broken(
    'Jira fresh tokens that repeat the first page',
    '/rest/api/3/search/jql?jql=project=A',
    keyed(120),
    (c, all) => ({
      body: {
        issues: all.slice(0, size(c.q('maxResults'), 50)),
        nextPageToken: `Ch${hex(c.count)}EAE`,
        isLast: false,
      },
    }),
  ),
  broken(
    'Etherscan error string in place of the list',
    '/api?action=txlist&page=1&offset=20',
    keyed(75, '0x'),
    (c, all) => {
      const p = byPage(all, c.q('page'), size(c.q('offset'), 20));
      if (p.end > 40)
        return { body: { status: '0', message: 'NOTOK', result: 'The result window is too large' } };
      return { body: { status: '1', message: 'OK', result: p.list } };
    },
  ),
  broken(
    'Google Drive incomplete search',
    '/drive/v3/files?corpora=allDrives&pageSize=15',
    keyed(52),
    (c, all) => {
      const p = byToken(all.slice(0, 38), c.q('pageToken'), size(c.q('pageSize'), 100));
      return {
        body: { kind: 'drive#fileList', nextPageToken: p.next, incompleteSearch: true, files: p.list },
      };
    },
  ),
  broken('Page number clamped at a depth limit', '/api/listings', numbered(90), (c, all) => {
    const p = byPage(all, size(c.q('page'), 1, 3), 20);
    return { body: { listings: p.list, page: p.page, total: p.total } };
  }),
  broken(
    'Thanos series with a partial response warning',
    '/api/v1/series?match[]=up',
    rows(39, (i) => ({ __name__: 'up', instance: word(i) })),
    (_, all) => ({
      body: {
        status: 'success',
        data: all.slice(0, 26),
        warnings: ['store eu-2 did not answer: deadline exceeded'],
      },
    }),
  ),
];
