import type { Dialect } from './dialect';
import { imitate } from './imitate';
import { date, email, epoch, hex, times, title } from './made-up';
import { byCursor, query, sized } from './paging';

const customerId = (n: number): string => `cus_${hex(n, 14)}`;

/** APIs whose cursor is the id of the last item. */
export const lastItemDialects: Dialect[] = [
  imitate({
    name: 'Stripe',
    request: '/v1/customers?limit=10',
    rows: times(24, (n) => ({
      id: customerId(n),
      object: 'customer',
      created: epoch(-n),
      email: email(n),
      next_invoice_sequence: 2,
    })),
    paging: byCursor(query('starting_after'), customerId),
    size: sized(query('limit'), 10),
    accepts: ['limit'],
    refuse: (message) => ({ status: 400, body: { error: { message, type: 'invalid_request_error' } } }),
    reply: ({ rows, more }) => ({
      body: { object: 'list', data: rows, has_more: more, url: '/v1/customers' },
    }),
  }),
  imitate({
    name: 'OpenAI',
    request: '/v1/batches?limit=10',
    rows: times(23, (n) => ({
      id: `batch_${hex(n)}`,
      object: 'batch',
      status: 'completed',
      created_at: epoch(-n),
    })),
    paging: byCursor(query('after'), (count) => `batch_${hex(count)}`),
    size: sized(query('limit'), 20),
    accepts: ['limit'],
    refuse: (message) => ({
      status: 400,
      body: { error: { message, type: 'invalid_request_error', code: null } },
    }),
    reply: ({ rows, more }) => ({
      body: {
        object: 'list',
        data: rows,
        first_id: rows[0]?.id ?? null,
        last_id: rows.at(-1)?.id ?? null,
        has_more: more,
      },
    }),
  }),
  imitate({
    name: 'Anthropic',
    request: '/v1/messages/batches?limit=10',
    rows: times(23, (n) => ({
      id: `msgbatch_${hex(n)}`,
      type: 'message_batch',
      processing_status: 'ended',
      created_at: date(-n),
    })),
    paging: byCursor(query('after_id'), (count) => `msgbatch_${hex(count)}`),
    size: sized(query('limit'), 20),
    refuse: (message) => ({
      status: 400,
      body: { type: 'error', error: { type: 'invalid_request_error', message } },
    }),
    reply: ({ rows, more }) => ({
      body: { data: rows, has_more: more, first_id: rows[0]?.id ?? null, last_id: rows.at(-1)?.id ?? null },
    }),
  }),
  ...[
    { param: 'before', request: '/api/v10/channels/41/messages?limit=10', step: -1n },
    { param: 'after', request: '/api/v10/users/@me/guilds?limit=10', step: 1n },
  ].map(({ param, request, step }) => {
    const snowflake = (n: number): string => String(1_213_000_000_000_000_500n + step * BigInt(n));
    return imitate({
      name: `Discord with ${param}`,
      request,
      signal: false,
      pagination: { strategy: 'cursor', lastItem: 'id', param, in: 'query' },
      rows: times(25, (n) => ({ id: snowflake(n), [step < 0 ? 'content' : 'name']: title(n) })),
      paging: byCursor(query(param), snowflake),
      size: sized(query('limit'), 50),
      refuse: (message) => ({ status: 400, body: { message, code: 50035 } }),
      reply: ({ rows }) => ({ body: rows }),
    });
  }),
];
