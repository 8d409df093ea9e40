import { readFlag } from '../../shape/signals';
import { words } from '../../shape/vocabulary';
import type { Pagination } from '../options';
import type { PageFacts } from '../strategy';
import type { Clue } from './clues';

const THINGS = '(pages?|items|results?|records|rows|data|entries|elements|batch|chunk)?';
const HAS_MORE = new RegExp(
  `^((has|have|is|are|any)?(more|next|another|additional|further)${THINGS}(available|exists?|remain(ing)?|left|tofetch|tocome|follows?)?|hasmore\\w+|can(loadmore|continue))$`,
);
const IS_LAST = new RegExp(
  `^((is)?(last|final)${THINGS}|(is|at|reached)?end(of\\w+|reached)?|eof|nomore${THINGS})$`,
);
/** These may also be about a job or a record, so they count only beside a link or a cursor. */
const MAY_BE_MORE = /^((is|results?)?truncated|partial|incomplete)$/;
const MAY_BE_LAST = /^((is|all|list)?(done|finished|completed?|exhausted))$/;

export type Flag = Pick<Pagination, 'hasMore' | 'isLast'>;

/** The flag that says whether there are more pages. */
export function findFlag(page: PageFacts, clues: readonly Clue[], besideWayOn: boolean): Flag {
  const flags = clues.filter(({ source, text, type, word }) => {
    // `next_page: 1` and `last_page: 1` are page numbers.
    const numeric = /^\d+$/.test(text);
    return (
      type !== 'null' &&
      readFlag(page, source) !== undefined &&
      (!numeric || (/^[01]$/.test(text) && /^(has|is|more)/.test(word)))
    );
  });
  const named = (pattern: RegExp): string | undefined => flags.find(({ word }) => pattern.test(word))?.source;
  const remaining = clues.find(
    ({ word, parent, type }) =>
      type === 'number' &&
      (/^(remaining(items?|records|results)(count)?|(items|records|results)(remaining|left))$/.test(word) ||
        (word === 'remaining' && /^pag/.test(parent) && words.envelope.test(parent))),
  );
  const [hasMore, isLast] = [named(HAS_MORE), named(IS_LAST)];
  if (hasMore || isLast) return hasMore ? { hasMore } : { isLast };
  if (remaining) return { hasMore: remaining.source };
  if (!besideWayOn) return {};
  const [mayBeMore, mayBeLast] = [named(MAY_BE_MORE), named(MAY_BE_LAST)];
  // One that says "no more" beside a live cursor is about something else.
  if (readFlag(page, mayBeMore) === true) return { hasMore: mayBeMore };
  return readFlag(page, mayBeLast) === false ? { isLast: mayBeLast } : {};
}
