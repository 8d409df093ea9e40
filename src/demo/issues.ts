import { Dice, PEOPLE, timestamp } from './dice';
import { countParameter, linkTo, type DemoRequest, type DemoResponse } from './endpoint';

const ISSUE_COUNT = 243;
const AREAS = ['Search', 'Checkout', 'CSV import', 'The dashboard', 'Sign-in', 'The webhook queue'];
const FAULTS = [
  'is slow on large accounts',
  'ignores the time zone',
  'fails offline',
  'loses focus',
  'needs docs',
];
const LABELS = ['bug', 'enhancement', 'good first issue', 'performance'];

/** GitHub's paging: page numbers in prev, next, last and first links, each sent only where it leads somewhere. */
export function listIssues({ url }: DemoRequest): DemoResponse {
  const perPage = countParameter(url, 'per_page', 30, 100);
  const page = countParameter(url, 'page', 1, Number.MAX_SAFE_INTEGER);
  const last = Math.ceil(ISSUE_COUNT / perPage);
  const relations: [rel: string, page: number, offered: boolean][] = [
    ['prev', Math.min(page - 1, last), page > 1],
    ['next', page + 1, page < last],
    ['last', last, page !== last],
    ['first', 1, page > 1],
  ];
  const link = relations
    .filter(([, , offered]) => offered)
    .map(([rel, target]) => linkTo(url, rel, 'page', String(target)))
    .join(', ');
  const newest = ISSUE_COUNT - (page - 1) * perPage;
  const issues = Array.from({ length: Math.min(perPage, newest) }, (_, index) => issueJson(newest - index));
  return { status: 200, headers: { link }, body: `[${issues.join(',')}]` };
}

function issueJson(number: number): string {
  const dice = new Dice(`issue ${number}`);
  // Odd numbers past 2^53, which a double would round.
  const id = number % 40 === 1 ? 2n ** 53n + BigInt(number) : 2_100_000_000 + number * 1009;
  const hours = number * 40 + dice.between(0, 100_000) / 3600;
  const closed = dice.chance(55);
  const rest = JSON.stringify({
    number,
    title: `${dice.pick(AREAS)} ${dice.pick(FAULTS)}`,
    state: closed ? 'closed' : 'open',
    user: { login: dice.pick(PEOPLE) },
    labels: LABELS.filter(() => dice.chance(25)).map((name) => ({ name })),
    comments: dice.between(0, 14),
    created_at: timestamp(hours),
    closed_at: closed ? timestamp(hours + dice.between(1, 300)) : null,
    html_url: `https://git.example.test/acme/web-app/issues/${number}`,
  });
  return `{"id":${id},${rest.slice(1)}`;
}
