import type { Reply } from '../server';
import type { Dialect } from './dialect';
import { type Slice, imitate, post } from './imitate';
import { date, hex, person, times, title } from './made-up';
import { body, byCursor, byPage, query, sized } from './paging';

const patient = (n: number): object => ({
  resourceType: 'Patient',
  id: `p${n}`,
  name: [{ given: [person(n)] }],
  active: true,
});
const scene = (n: number): object => ({
  type: 'Feature',
  id: `S2A_${hex(n, 8)}`,
  geometry: { type: 'Point', coordinates: [n, 48.5] },
  properties: { datetime: date(n) },
  links: [{ rel: 'collection', href: '/collections/sentinel' }],
});
const search = { collections: ['sentinel'], limit: 5 };

function bundle({ request, rows, more, cursor, url }: Slice<object>, total?: number): Reply {
  const entry = rows.map((resource) => ({
    fullUrl: `${request.origin}/fhir/Patient/${(resource as { id: string }).id}`,
    resource,
    search: { mode: 'match' },
  }));
  return {
    headers: { 'content-type': 'application/fhir+json' },
    body: {
      resourceType: 'Bundle',
      type: 'searchset',
      total,
      link: [
        { relation: 'self', url: url() },
        ...(more ? [{ relation: 'next', url: url({ _page_token: cursor }) }] : []),
      ],
      entry: entry.length > 0 ? entry : undefined,
    },
  };
}

function features({ request, rows, total, more, url }: Slice<object>, next: object): Reply {
  const type = 'application/geo+json';
  return {
    headers: { 'content-type': type },
    body: {
      type: 'FeatureCollection',
      features: rows,
      numberMatched: total,
      numberReturned: rows.length,
      links: [
        { rel: 'root', href: `${request.origin}/` },
        { rel: 'self', href: url() },
        ...(more ? [{ rel: 'next', type, ...next }] : []),
      ],
    },
  };
}

/** Standards that keep their links in a list or a view of their own. */
export const linkListDialects: Dialect[] = [
  imitate({
    name: 'FHIR',
    request: '/fhir/Patient?active=true&_count=10',
    rows: times(23, patient),
    paging: byCursor(query('_page_token')),
    size: sized(query('_count'), 20),
    reply: (slice) => bundle(slice, slice.total),
  }),
  imitate({
    name: 'FHIR with a bundle that has no entry',
    request: '/fhir/Patient?_count=5',
    rows: times(18, (n) => (n > 5 && n <= 10 ? undefined : patient(n))),
    paging: byCursor(query('_page_token')),
    size: sized(query('_count'), 20),
    reply: (slice) => bundle(slice),
  }),
  ...['hydra:', ''].map((prefix) =>
    imitate({
      name: prefix ? 'Hydra' : 'Hydra without the prefix',
      request: '/books',
      rows: times(24, (n) => ({ '@id': `/books/${n}`, '@type': 'Book', title: title(n), author: person(n) })),
      paging: byPage(query('page')),
      size: 10,
      reply: ({ rows, total, page, pages, more, path }) => ({
        headers: { 'content-type': 'application/ld+json' },
        body: {
          '@context': '/contexts/Book',
          '@id': '/books',
          '@type': `${prefix}Collection`,
          [`${prefix}totalItems`]: total,
          [`${prefix}member`]: rows,
          [`${prefix}view`]: {
            '@id': path({ page }),
            '@type': `${prefix}PartialCollectionView`,
            [`${prefix}first`]: path({ page: 1 }),
            [`${prefix}last`]: path({ page: pages }),
            [`${prefix}next`]: more ? path({ page: page + 1 }) : undefined,
          },
        },
      }),
    }),
  ),
  imitate({
    name: 'STAC GET',
    request: '/search?collections=sentinel&limit=2',
    rows: times(9, scene),
    paging: byCursor(query('token')),
    size: sized(query('limit'), 10),
    reply: (slice) => features(slice, { method: 'GET', href: slice.url({ token: slice.cursor }) }),
  }),
  ...[true, false].map((merge) =>
    imitate({
      name: merge ? 'STAC POST with merge' : 'STAC POST with a whole body',
      request: post('/search', search),
      rows: times(13, scene),
      paging: byCursor(body('token')),
      size: sized(body('limit'), 10),
      needs: [[body('collections'), search.collections]],
      reply: (slice) =>
        features(slice, {
          method: 'POST',
          href: slice.url(),
          body: { ...(!merge && search), token: slice.cursor },
          merge: merge || undefined,
        }),
    }),
  ),
];
