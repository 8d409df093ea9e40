import { headerValue } from '../../base/headers';
import { folded } from '../../base/names';
import { parsePath, valueAt } from '../../json/path';
import { looksLikeUrl, referenceOf } from '../../shape/body-links';
import type { Pagination, StrategyName } from '../options';
import type { Candidate, PageFacts } from '../strategy';
import type { Clue } from './clues';
import { cursorsFrom, findCursors } from './cursors';
import { findFlag } from './flags';
import { cursorsById } from './item-cursors';
import { LINK_HEADER, blankUrlInBody, urlInBody } from './links';
import { offsetNumberings, pageNumberings } from './number-names';
import { OFFSET, PAGE_NUMBER, findPageCount, numberings } from './numbers';

/** What the user has set, with each part that they left out detected. */
export function completed(
  given: Pagination,
  detected: readonly Candidate[],
  page: PageFacts,
  clues: readonly Clue[],
): Candidate[] {
  const strategy =
    given.strategy === 'auto' ? impliedStrategy(given, detected[0].pagination, page) : given.strategy;
  const set = {
    ...(Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) as Pagination),
    strategy,
  };
  const agrees = ({ pagination }: Candidate): boolean =>
    (['strategy', 'path', 'header', 'lastItem', 'rel', 'param', 'in', 'start'] as const).every(
      (key) => set[key] === undefined || set[key] === pagination[key],
    );
  const agreeing = detected.filter(agrees).map(({ pagination }) => pagination);
  const ways = agreeing.length > 0 ? agreeing : waysOf(set, page, clues);
  const noFlag = set.hasMore || set.isLast ? { hasMore: undefined, isLast: undefined } : {};
  return (ways.length > 0 ? ways : [set]).map((way) => ({ pagination: { ...way, ...noFlag, ...set } }));
}

function impliedStrategy(
  { path, header, lastItem, rel, param, asIs }: Pagination,
  detected: Pagination,
  page: PageFacts,
): StrategyName {
  if (path) {
    const node = valueAt(page.root, parsePath(path));
    const isLink =
      node?.type === 'array'
        ? referenceOf(node.sample(1)[0]) && node.sample(1)[0].isContainer
        : looksLikeUrl(referenceOf(node) ?? '');
    return isLink && !param ? 'next_url' : 'cursor';
  }
  if (header) {
    const value = headerValue(page.headers, header) ?? '';
    const isLink = value === '' || value.startsWith('<') || looksLikeUrl(value);
    return isLink && !param ? 'link_header' : 'cursor';
  }
  if (lastItem || asIs) return 'cursor';
  if (rel) return detected.strategy === 'next_url' ? 'next_url' : 'link_header';
  if (!param || (detected.strategy === 'cursor' && !detected.lastItem)) return detected.strategy;
  if (OFFSET.test(folded(param))) return 'offset';
  if (PAGE_NUMBER.test(folded(param))) return 'page';
  return /^(offset|page)$/.test(detected.strategy) ? detected.strategy : 'cursor';
}

function waysOf(set: Pagination, page: PageFacts, clues: readonly Clue[]): Pagination[] {
  const flagged = (ways: Pagination[]): Pagination[] =>
    ways.map((way) => ({ ...findFlag(page, clues, false), ...way }));
  const orElse = (ways: Pagination[], others: Pagination[]): Pagination[] =>
    flagged(ways.length > 0 ? ways : others);
  switch (set.strategy) {
    case 'link_header':
      return [LINK_HEADER];
    case 'next_url':
      return flagged([
        (set.path ? set : (urlInBody(page, clues, set.rel) ?? blankUrlInBody(page, clues))) ?? set,
      ]);
    case 'offset':
      return orElse(numberings(page, clues, set), offsetNumberings(page, set));
    case 'page':
      return orElse(
        numberings(page, clues, set),
        pageNumberings(page, set, undefined, findPageCount(page, clues)),
      );
    case 'cursor': {
      const { live, blank } = findCursors(page, clues);
      const clue = set.lastItem ? undefined : (namedClue(set) ?? live.at(0)?.clue ?? blank);
      return clue
        ? cursorsFrom(clues.find(({ source }) => source === clue.source) ?? clue, page, clues, set)
        : flagged(cursorsById(page, set));
    }
    default:
      return [];
  }
}

/** The clue for a place that the user named, whatever it holds. */
function namedClue({ path, header }: Pagination): Clue | undefined {
  const key =
    header?.replace(/^x-/i, '') ?? parsePath(path ?? '').findLast((step) => typeof step === 'string');
  const source = path ?? `header:${header}`;
  return key === undefined
    ? undefined
    : { source, key, word: folded(key), parent: '', type: 'string', text: '', header, inBody: !header };
}
