import type { Dialect } from './dialect';
import { imitate, links } from './imitate';
import { hex, opaque, times, title } from './made-up';
import { byCursor, byOffset, pathAfter, query, sized } from './paging';

const wikiPage = (n: number): object => ({
  id: String(98_000 + n),
  status: 'current',
  title: title(n),
  _links: { webui: `/spaces/ENG/${n}` },
});
const LOCATOR = '/services/data/v60.0/query/';

export const vendorNextUrlDialects: Dialect[] = [
  imitate({
    name: 'Salesforce',
    request: '/services/data/v60.0/query?q=SELECT+Id,Name+FROM+Account',
    rows: times(25, (n) => ({
      attributes: { type: 'Account', url: `/sobjects/Account/001${hex(n, 15)}` },
      Id: `001${hex(n, 15)}`,
      Name: title(n),
    })),
    paging: byCursor(pathAfter(LOCATOR), (count) => `01g5e00000AbCdEAAV-${count}`),
    size: 10,
    refuse: (message) => ({ status: 400, body: [{ message, errorCode: 'INVALID_QUERY_LOCATOR' }] }),
    reply: ({ rows, total, more, cursor }) => ({
      body: {
        totalSize: total,
        done: !more,
        nextRecordsUrl: more ? LOCATOR + cursor : undefined,
        records: rows,
      },
    }),
  }),
  imitate({
    name: 'Confluence v1',
    request: '/wiki/rest/api/content?type=page&limit=10',
    rows: times(24, wikiPage),
    paging: byOffset(query('start')),
    size: sized(query('limit'), 25),
    reply: ({ request, rows, start, end, size, more, path, url }) => ({
      body: {
        results: rows,
        start,
        limit: size,
        size: rows.length,
        _links: {
          base: `${request.origin}/wiki`,
          context: '/wiki',
          next: more ? path({ start: end }).slice('/wiki'.length) : undefined,
          self: url(),
        },
      },
    }),
  }),
  ...[true, false].map((inHeader) =>
    imitate({
      name: inHeader ? 'Confluence v2' : 'Confluence v2 without its Link header',
      request: '/wiki/api/v2/pages?limit=10',
      rows: times(24, wikiPage),
      paging: byCursor(query('cursor')),
      size: sized(query('limit'), 25),
      reply: ({ request, rows, more, cursor, path }) => {
        const [next, base] = [more && path({ cursor }), `${request.origin}/wiki`];
        return {
          headers: { link: inHeader ? links({ next, base }) : undefined },
          body: { results: rows, _links: { next: next || undefined, base } },
        };
      },
    }),
  ),
  imitate({
    name: 'Twilio 2010 envelope',
    request: '/2010-04-01/Accounts/AC01/Messages.json?PageSize=10',
    rows: times(23, (n) => ({
      sid: `SM${hex(n, 32)}`,
      account_sid: 'AC01',
      body: title(n),
      status: 'delivered',
    })),
    paging: byCursor(query('PageToken')),
    size: sized(query('PageSize'), 50),
    reply: ({ rows, start, end, size, page, more, cursor, path }) => ({
      body: {
        first_page_uri: path({ Page: 0, PageToken: undefined }),
        end: end - 1,
        previous_page_uri: null,
        messages: rows,
        uri: path(),
        page_size: size,
        start,
        next_page_uri: more ? path({ Page: page, PageToken: cursor }) : null,
        page: page - 1,
      },
    }),
  }),
  imitate({
    name: 'Twilio meta envelope',
    request: '/v1/Conversations?PageSize=10',
    rows: times(23, (n) => ({
      sid: `CH${hex(n, 32)}`,
      account_sid: 'AC01',
      friendly_name: title(n),
      state: 'active',
    })),
    paging: byCursor(query('PageToken')),
    size: sized(query('PageSize'), 50),
    reply: ({ rows, size, page, more, cursor, url }) => ({
      body: {
        conversations: rows,
        meta: {
          page: page - 1,
          page_size: size,
          first_page_url: url({ Page: 0, PageToken: undefined }),
          previous_page_url: null,
          url: url(),
          next_page_url: more ? url({ Page: page, PageToken: cursor }) : null,
          key: 'conversations',
        },
      },
    }),
  }),
  imitate({
    name: 'Zendesk',
    request: '/api/v2/tickets?page[size]=10',
    rows: times(25, (n) => ({
      id: n,
      subject: title(n),
      status: 'open',
      requester_id: 900,
      tags: ['billing'],
    })),
    paging: byCursor(query('page[after]')),
    size: sized(query('page[size]'), 100),
    reply: ({ rows, start, more, endCursor, url }) => ({
      body: {
        tickets: rows,
        meta: { has_more: more, after_cursor: endCursor, before_cursor: opaque(start + 1) },
        links: {
          prev: url({ 'page[after]': undefined, 'page[before]': opaque(start + 1) }),
          next: url({ 'page[after]': endCursor }),
        },
      },
    }),
  }),
];
