import { cursorAfter, positionOf } from './cursor';
import { Dice, PEOPLE } from './dice';
import { type DemoRequest, type DemoResponse, countParameter, failure, linkTo, success } from './endpoint';
import { type Incident, allIncidents } from './incident-data';

const COMMENTS = [
  'The key is rotated.',
  'This is a test fixture.',
  'Asked the owner to revoke it.',
  'Seen in a fork too.',
];
const FILES = ['config/settings.yml', '.env.production', 'scripts/deploy.sh', 'src/client.py'];

/** The notes of one incident. Most have few, and some have more than a page. */
export function listNotes({ url }: DemoRequest): DemoResponse {
  const incident = incidentWithId(url.pathname.split('/')[4]);
  if (!incident) return failure(404, 'Not found.');
  const dice = new Dice(`notes ${incident.id}`);
  const count = incident.id % 97 === 0 ? 23 : dice.between(0, 2);
  return page(
    url,
    Array.from({ length: count }, (_, index) => ({
      id: incident.id * 100 + index,
      incident_id: incident.id,
      member_id: dice.between(1, PEOPLE.length),
      created_at: incident.date,
      comment: COMMENTS[dice.between(0, COMMENTS.length - 1)],
    })),
  );
}

export function listOccurrences({ url }: DemoRequest): DemoResponse {
  const wanted = url.searchParams.get('incident_id');
  const incidents = wanted === null ? allIncidents().slice(0, 120) : [incidentWithId(wanted) ?? []].flat();
  return page(
    url,
    incidents.flatMap(({ id, date }) => {
      const dice = new Dice(`occurrences ${id}`);
      return Array.from({ length: dice.between(1, 3) }, (_, index) => ({
        id: id * 10 + index,
        incident_id: id,
        date,
        source: { full_name: 'acme/web-app' },
        filepath: FILES[dice.between(0, FILES.length - 1)],
        author_name: PEOPLE[dice.between(0, PEOPLE.length - 1)],
        presence: 'present',
      }));
    }),
  );
}

function incidentWithId(id: string): Incident | undefined {
  return allIncidents().find((incident) => String(incident.id) === id);
}

function page(url: URL, rows: object[]): DemoResponse {
  const start = positionOf(url.searchParams.get('cursor'));
  if (start === undefined) return failure(404, 'Invalid cursor');
  const end = start + countParameter(url, 'per_page', 20, 100);
  return success(rows.slice(start, end), {
    link: end < rows.length ? linkTo(url, 'next', 'cursor', cursorAfter(end)) : '',
  });
}
