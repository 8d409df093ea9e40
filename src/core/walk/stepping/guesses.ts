import { type PageRequest, requestKey } from '../../base/page-request';
import { listed } from '../../base/wording';
import type { Candidate, Step } from '../../strategies/strategy';
import { type Page, countOf } from '../page';

/** A page that has been fetched and read, and is not yet in the list. */
export interface Loaded {
  page: Page;
  ids: Uint32Array;
}

export interface Trial {
  from: Page;
  candidates: readonly Candidate[];
  stepOf(candidate: Candidate): Promise<Step>;
  load(request: PageRequest, candidate: Candidate): Promise<Loaded>;
  /** How many of these ids earlier pages hold. */
  countSeen(ids: Uint32Array): number;
}

export type Verdict =
  | { kind: 'works'; candidate: Candidate; loaded: Loaded }
  /** The page failed for a reason that says nothing about the guess, such as a rate limit. */
  | { kind: 'undecided'; loaded: Loaded }
  /** `unsure` is a guess whose failure may have been the server's, and which deserves another try. */
  | { kind: 'none-works'; tried: Loaded[]; seen: string; unsure?: Loaded };

const REJECTIONS = new Set([400, 404, 405, 409, 410, 415, 422, 500, 501]);

/** Lets the next page decide between the ways in which the API may page. */
export async function tryCandidates(trial: Trial): Promise<Verdict> {
  const tried: { candidate: Candidate; loaded: Loaded; objection: string }[] = [];
  for (const candidate of trial.candidates) {
    // Page 2 may be taken for the second only when page 1 has proved to be the first, or a page would be skipped.
    const twin = tried.find(
      ({ candidate: { pagination } }) =>
        pagination.strategy === 'page' &&
        pagination.param === candidate.pagination.param &&
        pagination.in === candidate.pagination.in,
    );
    if (twin && twin.objection !== REPEATS && twin.objection !== OVERLAPS) continue;
    const step = await trial.stepOf(candidate);
    if (
      step.kind !== 'next' ||
      tried.some(({ loaded }) => requestKey(loaded.page.request) === requestKey(step.request))
    )
      continue;
    const loaded = await trial.load(step.request, candidate);
    const objection = objectionTo(loaded, trial);
    if (!objection)
      return loaded.page.fault ? { kind: 'undecided', loaded } : { kind: 'works', candidate, loaded };
    tried.push({ candidate, loaded, objection });
  }

  // A server that takes an unknown parameter for a filter answers every guess with an empty page. One that tells
  // the guesses apart has understood the one that it answered differently.
  const doubtful = tried.find(
    ({ candidate, objection }) => objection === OVERLAPS || (objection === EMPTY && !candidate.blind),
  );
  const unsure = tried.find(({ loaded }) => mayPass(loaded.page))?.loaded;
  if (
    doubtful &&
    !unsure &&
    (tried.length === 1 ||
      doubtful.objection === OVERLAPS ||
      tried.some(({ objection }) => objection !== EMPTY))
  ) {
    return { kind: 'works', ...doubtful };
  }
  const seen = listed(tried.map(({ candidate, objection }) => `${nameOf(candidate)} ${objection}`));
  return { kind: 'none-works', tried: tried.map(({ loaded }) => loaded), seen, unsure };
}

/** Servers answer a wrong parameter in these ways, and a right one too when they are in trouble. */
function mayPass({ fault, head }: Page): boolean {
  return head?.status === 500 || fault?.code === 'error-in-body';
}

const REPEATS = 'repeated the page';
const EMPTY = 'gave an empty page';
const OVERLAPS = 'repeated most of the page';

function objectionTo({ page, ids }: Loaded, trial: Trial): string | undefined {
  const { fault, head, step } = page;
  if (fault?.repeats !== undefined) return REPEATS;
  if (fault?.code === 'http-error')
    return REJECTIONS.has(head?.status ?? 0) ? `was answered ${head?.status}` : undefined;
  if (fault)
    return /^(error-in-body|path-not-found)$/.test(fault.code) ? 'was answered with an error' : undefined;
  const count = countOf(page.ranges);
  if (count > 0) return trial.countSeen(ids) > count / 2 ? OVERLAPS : undefined;
  if (step.kind === 'next') return undefined;
  return step.reason === 'caught-up' && countOf(trial.from.ranges) === 0 ? REPEATS : EMPTY;
}

/** The same name may be tried in two places, so any place but the query is named. */
function nameOf({
  pagination: { strategy, param, in: place = 'query', method, start, asIs },
}: Candidate): string {
  if (!param) return method ?? 'the same method';
  const where = { query: '', body: ' in the body', header: ' as a header', variable: ' as a variable' }[
    place
  ];
  const how = strategy === 'page' && start === 0 ? ' from 0' : asIs ? ' as is' : '';
  return `\`${param}\`${where}${how}`;
}
