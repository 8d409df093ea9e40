import {
  type Case,
  type Row,
  api,
  argument,
  byKey,
  byOffset,
  byPage,
  byToken,
  day,
  hex,
  int,
  keyed,
  numbered,
  only,
  post,
  refuse,
  rows,
  size,
  word,
} from './case';

export const obscurePaging: Case[] = [
  api('Keycloak users with first and max', '/admin/realms/r/users', keyed(112, '', 'username'), (c, all) => ({
    body: byOffset(all, c.q('first'), size(c.q('max'), 100, 5000)).list,
  })),
  api('Open Brewery bare list', '/v1/breweries?by_state=ohio', keyed(118), (c, all) => ({
    headers: { 'cache-control': 'max-age=300, public' },
    body: byPage(all, c.q('page'), size(c.q('per_page'), 50, 200)).list,
  })),
  api('Socrata rows with a default of a thousand', '/resource/ab12-cd34.json', numbered(1130), (c, all) => {
    only(c, '$limit', '$offset', '$order');
    return { body: byOffset(all, c.q('$offset'), size(c.q('$limit'), 1000, 50000)).list };
  }),
  api('Recurrente customers sized by items', '/api/customers?items=12', keyed(41, 'cus_'), (c, all) => ({
    body: { customers: byPage(all, c.q('page'), size(c.q('items'), 10)).list },
  })),
  api(
    'Discord messages paged by before',
    '/api/v10/channels/7/messages',
    rows(117, (i) => ({ id: `${9_100_000 - i * 37}`, content: word(i), timestamp: day(-i) })),
    (c, all) => {
      const limit = size(c.q('limit'), 50);
      if (c.q('after')) return { body: all.filter((m) => Number(m.id) > int(c.q('after'), 0)).slice(-limit) };
      return { body: all.filter((m) => Number(m.id) < int(c.q('before'), Infinity)).slice(0, limit) };
    },
  ),
  api('Zoho Desk tickets that end with 204', '/api/v1/tickets', keyed(34, '', 'subject'), (c, all) => {
    if ([...c.query.keys()].some((key) => key !== 'from' && key !== 'limit')) {
      return { status: 422, body: { errorCode: 'UNPROCESSABLE_ENTITY', message: 'Extra query parameter' } };
    }
    const { list } = byOffset(all, c.q('from'), size(c.q('limit'), 10));
    return list.length ? { body: { data: list } } : { status: 204, body: '' };
  }),
  api(
    'Omie clients in Portuguese',
    post('/api/v1/geral/clientes/', {
      call: 'ListarClientes',
      param: [{ pagina: 1, registros_por_pagina: 20 }],
    }),
    rows(53, (i) => ({ codigo_cliente_omie: 700 + i, razao_social: word(i) })),
    (c, all) => {
      const p = byPage(all, c.b('param', 0, 'pagina'), size(c.b('param', 0, 'registros_por_pagina'), 50));
      if (!p.list.length) return { status: 500, body: { faultstring: 'Sem registros nesta página' } };
      const counts = { total_de_paginas: p.pages, registros: p.list.length, total_de_registros: p.total };
      return { body: { pagina: p.page, ...counts, clientes_cadastro: p.list } };
    },
  ),
  api('Spanish orders with pagina_actual', '/api/pedidos', numbered(74, 'cliente'), (c, all) => {
    const p = byPage(all, c.q('pagina'), size(c.q('limite'), 30));
    const counts = {
      pagina_actual: p.page,
      total_paginas: p.pages,
      total_registros: p.total,
      limite: p.limit,
    };
    return { body: { datos: p.list, paginacion: { ...counts, tiene_siguiente: p.more } } };
  }),
  api(
    'Sirene establishments in French',
    '/siret?q=codePostal:75011',
    rows(47, (i) => ({ siret: `${8e13 + i}`, nom: word(i) })),
    (c, all) => {
      const p = byOffset(all, c.q('debut'), size(c.q('nombre'), 20, 1000));
      const header = { statut: 200, message: 'OK', total: p.total, debut: p.start, nombre: p.list.length };
      return { body: { header, etablissements: p.list } };
    },
  ),
  api(
    'German catalogue with seite',
    '/api/artikel?seite=1&anzahl=15',
    numbered(44, 'bezeichnung'),
    (c, all) => ({
      body: { ergebnisse: byPage(all, c.q('seite'), size(c.q('anzahl'), 25)).list },
    }),
  ),
  api('SGIS search with pagenum from zero', '/OpenAPI3/search/sop.json?searchword=a', keyed(23), (c, all) => {
    const p = byPage(all, c.q('pagenum'), size(c.q('resultcount'), 5, 50), 0);
    const result = {
      totalcount: `${p.total}`,
      resultdata: p.list,
      pagenum: p.page - 1,
      resultcount: p.list.length,
    };
    return { body: { id: 'API_0502', result, errMsg: 'Success', errCd: 0, trId: `t_${hex(c.count)}` } };
  }),
  api(
    'Cloudant find with a bookmark',
    post('/db/_find', { selector: { kind: 'part' } }),
    keyed(58),
    (c, all) => {
      const p = byToken(all.slice(int(c.b('skip'), 0)), c.b('bookmark'), size(c.b('limit'), 25, 200));
      return { body: { docs: p.list, bookmark: p.mark } };
    },
  ),
  api(
    'Matrix room messages with end and from',
    '/_matrix/client/v3/rooms/r/messages?dir=b',
    keyed(36, '$'),
    (c, all) => {
      const p = byToken(all, c.q('from'), size(c.q('limit'), 10));
      return { body: { chunk: p.list, start: c.q('from') ?? byOffset(all, 0, 0).mark, end: p.next } };
    },
  ),
  api('Django view that filters on unknown parameters', '/api/devices/', numbered(63), (c, all) => {
    const filters = [...c.query].filter(([key]) => key !== 'limit' && key !== 'offset');
    const kept = all.filter((row: Row) => filters.every(([key, value]) => String(row[key]) === value));
    return { body: byOffset(kept, c.q('offset'), size(c.q('limit'), 25)).list };
  }),
  api(
    'Feathers style bare list that filters on unknown parameters',
    '/parts?$limit=15',
    keyed(38),
    (c, all) => {
      const filters = [...c.query].filter(([key]) => key !== '$limit' && key !== '$skip');
      const kept = all.filter((row: Row) => filters.every(([key, value]) => String(row[key]) === value));
      return { body: byOffset(kept, c.q('$skip'), size(c.q('$limit'), 20)).list };
    },
  ),
  api('Xero invoices with page and nothing else', '/api.xro/2.0/Invoices?page=1', keyed(214), (c, all) => {
    const Invoices = c.q('page') ? byPage(all, c.q('page'), 100).list : all;
    return { body: { Id: hex(c.count), Status: 'OK', ProviderName: 'Ledger', Invoices } };
  }),
  api(
    'Atrixware learners with the page in the path',
    '/api/learners/page1/',
    numbered(230),
    (c, all) => ({
      body: byPage(all, /page(\d+)/.exec(c.path)?.[1], 100).list,
    }),
    /^\/api\/learners\/(page\d+\/?)?$/,
  ),
  api(
    'Gerrit changes flagged on the last item',
    '/changes/?q=status:open&n=10',
    rows(27, (i) => ({ _number: 900 - i, subject: word(i), ...(i % 10 ? {} : { _more_changes: true }) })),
    (c, all) => {
      only(c, 'q', 'n', 'S', 'start', 'limit', 'o');
      const p = byOffset(all, c.q('S') ?? c.q('start'), size(c.q('n') ?? c.q('limit'), 500, 500));
      const flag = (i: number) => (p.more && i === p.list.length - 1 ? true : undefined);
      return { body: p.list.map((change, i) => ({ ...change, _more_changes: flag(i) })) };
    },
  ),
  api(
    'OpenStack Swift listing by marker',
    '/v1/acct/photos?format=json&limit=15',
    rows(39, (i) => ({ name: `img-${100 + i}.jpg`, bytes: i * 811, hash: hex(i) })),
    (c, all) => ({
      headers: { 'x-container-object-count': `${all.length}` },
      body: all.filter((row) => row.name > (c.q('marker') ?? '')).slice(0, size(c.q('limit'), 10000, 10000)),
    }),
  ),
  api(
    'Subgraph tokens with first and skip',
    post('/subgraphs/name/x', {
      query: 'query($first: Int, $skip: Int) { tokens(first: $first, skip: $skip) { id symbol } }',
      variables: { first: 20, skip: 0 },
    }),
    rows(56, (i) => ({ id: `0x${hex(i)}`, symbol: word(i) })),
    (c, all) => ({
      body: { data: { tokens: byOffset(all, argument(c, 'skip'), size(argument(c, 'first'), 100)).list } },
    }),
  ),
  api(
    'WeChat followers with next_openid',
    '/cgi-bin/user/get',
    rows(45, (i) => `o${hex(i)}`),
    (c, all) => {
      const p = byKey(
        all.map((id) => ({ id })),
        'id',
        c.q('next_openid'),
        20,
      );
      const openid = p.list.map((row) => row.id);
      const data = openid.length ? { openid } : undefined;
      return { body: { total: p.total, count: openid.length, data, next_openid: openid.at(-1) ?? '' } };
    },
  ),
  api(
    'QuickBooks query paged inside its statement',
    '/v3/company/1/query?query=select+*+from+Item+maxresults+20',
    keyed(46),
    (c, all) => {
      const text = c.q('query') ?? refuse('A query is required');
      const start = Math.max(int(/startposition (\d+)/i.exec(text)?.[1], 1) - 1, 0);
      const { list } = byOffset(all, start, size(/maxresults (\d+)/i.exec(text)?.[1], 100, 1000));
      const QueryResponse = list.length
        ? { Item: list, startPosition: start + 1, maxResults: list.length }
        : {};
      return { body: { QueryResponse, time: day(c.count) } };
    },
  ),
];
