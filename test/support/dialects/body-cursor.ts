import type { Dialect } from './dialect';
import { type Imitation, imitate, post } from './imitate';
import { date, hex, opaque, times, title, uuid } from './made-up';
import { body, byCursor, header, query, sized } from './paging';

const notion: Pick<Imitation<object>, 'rows' | 'refuse' | 'reply'> = {
  rows: times(23, (n) => ({
    object: 'page',
    id: uuid(n),
    created_time: date(n),
    properties: { Name: { title: [{ plain_text: title(n) }] } },
  })),
  refuse: (message) => ({
    status: 400,
    body: { object: 'error', status: 400, code: 'validation_error', message },
  }),
  reply: ({ rows, more, cursor }) => ({
    body: {
      object: 'list',
      results: rows,
      next_cursor: cursor ?? null,
      has_more: more,
      type: 'page',
      page: {},
    },
  }),
};
const notionFilter = { property: 'Done', checkbox: { equals: false } };

// Odd numbers past 2^53, which a double would round.
const sortValues = (n: number): unknown[] => [1_709_251_200_000_000_001n + BigInt(n) * 1000n, opaque(n)];
const sort = [{ '@timestamp': 'asc' }, { trace: 'asc' }];

const orderKey = (n: number): object => ({ pk: { S: `CUSTOMER#${hex(n, 4)}+a/b` }, sk: { N: String(n) } });
const AMAZON_JSON = 'application/x-amz-json-1.0';

/** APIs that take their cursor in a POST body, and Notion's GET for comparison. */
export const bodyCursorDialects: Dialect[] = [
  imitate({
    ...notion,
    name: 'Notion GET',
    request: '/v1/blocks/b1/children?page_size=10',
    paging: byCursor(query('start_cursor')),
    size: sized(query('page_size'), 100),
  }),
  imitate({
    ...notion,
    name: 'Notion POST',
    request: post('/v1/databases/d1/query', { filter: notionFilter, page_size: 10 }),
    paging: byCursor(body('start_cursor')),
    size: sized(body('page_size'), 100),
    accepts: ['filter', 'page_size'],
    needs: [[body('filter'), notionFilter]],
  }),
  imitate({
    name: 'Elasticsearch',
    request: post('/logs/_search', { size: 10, query: { match_all: {} }, sort }),
    rows: times(25, (n) => ({
      _index: 'logs',
      _id: hex(n),
      _score: null,
      _source: { message: title(n) },
      sort: sortValues(n),
    })),
    paging: byCursor(body('search_after'), sortValues),
    size: sized(body('size'), 10),
    accepts: ['size', 'query', 'sort'],
    needs: [[body('sort'), sort]],
    refuse: (reason) => ({
      status: 400,
      body: { error: { type: 'parsing_exception', reason }, status: 400 },
    }),
    reply: ({ rows, total }) => ({
      body: {
        took: 3,
        timed_out: false,
        _shards: { total: 2, successful: 2, skipped: 0, failed: 0 },
        hits: { total: { value: total, relation: 'eq' }, max_score: null, hits: rows },
      },
    }),
  }),
  imitate({
    name: 'DynamoDB',
    request: post(
      '/',
      { TableName: 'Orders', Limit: 10 },
      { 'Content-Type': AMAZON_JSON, 'X-Amz-Target': 'DynamoDB_20120810.Scan' },
    ),
    rows: times(30, (n) => ({ ...orderKey(n), status: { S: 'shipped' } })),
    paging: byCursor(body('ExclusiveStartKey'), orderKey),
    size: sized(body('Limit'), 100),
    needs: [
      [body('TableName'), 'Orders'],
      [header('x-amz-target'), 'DynamoDB_20120810.Scan'],
    ],
    refuse: (message) => ({
      status: 400,
      body: { __type: 'com.amazon.coral.validate#ValidationException', message },
    }),
    // A full page always has a key, so this scan ends on an empty one.
    reply: ({ rows, size, endCursor }) => ({
      headers: { 'content-type': AMAZON_JSON },
      body: {
        Count: rows.length,
        Items: rows,
        LastEvaluatedKey: rows.length === size ? endCursor : undefined,
        ScannedCount: rows.length,
      },
    }),
  }),
];
