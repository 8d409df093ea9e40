import { folded, wordsOf } from '../../base/names';
import { words } from '../../shape/vocabulary';
import { sentValues } from '../sent-values';
import type { PageFacts } from '../strategy';
import type { Clue } from './clues';

/** How surely a value is named as the way to the next page. */
export const RANK = { none: 0, perhaps: 1, cursor: 2, next: 3, inNext: 4 } as const;

/** An object whose members are the parameters of the next request, each under its own name. */
export const NEXT_PARAMETERS = /^(next(page)?(params|parameters|query|args|request)|continue)$/;

const CURSOR =
  /cursor|continu|marker|bookmark|(page|paging|pagination|resum\w+|scroll|forward)(token|key|state|handle|id)|^lastevaluated|^(search|start|starting|resume)after$|^(skip|offset|more|seek|after)token$|^after(key|id)?$|^(query)?locator$/;
const MAY_BE_CURSOR =
  /^(last(seen)?(id|key)|lastseq|forward|following|more|older|resume(from|at)?|checkpoint|scroll|pageinfo)$/;
const POSITION =
  /^(page(number|num|no|index|start)?|offset|start(at|index|key|id|row)?|skip|from|after|before|since|until|(max|min|since)?id|key|token|seq(uence)?|pos(ition)?|pointer|ptr|index|batch|chunk|timestamp|ts|)$/;
const SAYS_MORE = /^(more|has(more|next))/;
const NOT_ONWARD =
  /prev|^(start(?!(ing)?after$)|first|current|self|before|back|this|request)|sync|delta|expir|ttl|count$|size$|limit$|type$|^(has|is)[a-z]/;
/** Words of a business, a schedule or a job, in which "next" is not about pages. */
const NOT_PAGING =
  /^(date|at|on|time|day|week|month|year|due|billing|invoice|payment|renewal|run|poll|retry|refresh|reset|update|sync|review|check|maintenance|scheduled?|release|version|step|steps|action|level|tier|amount|price|status|state|in|seconds|ms|interval|delay|url|uri|link|href)$/;

export function rankOf(clue: Clue, page: PageFacts, clues: readonly Clue[]): number {
  const { word, parent, text, type } = clue;
  const parts = wordsOf(clue.key);
  // `next: false` stands for a blank cursor; any other boolean is a flag.
  const isFlag = (type === 'boolean' && text !== 'false') || /^(has|is)$/.test(parts[0]);
  const isListOfRecords = type === 'array' && /^\[\s*\{/.test(text);
  if (isFlag || isListOfRecords || /prev/.test(parent)) return RANK.none;
  if (/^next(page)?$/.test(parent) && (CURSOR.test(word) || POSITION.test(word))) return RANK.inNext;
  if (isOnlyNextParameter(clue, page, clues)) return RANK.inNext;
  const isNext = parts[0] === 'next' || parts.at(-1) === 'next';
  return isNext ? rankOfNext(clue, page) : rankOfOther(clue, clues);
}

/** Only one value can be sent back, and one of several would ask for some other page. */
function isOnlyNextParameter(clue: Clue, { request }: PageFacts, clues: readonly Clue[]): boolean {
  if (!NEXT_PARAMETERS.test(clue.parent)) return false;
  const sent = sentValues(request);
  const fresh = clues
    .filter(({ parent, word }) => parent === clue.parent && word !== parent && !words.pageSize.test(word))
    .filter(({ key, text }) => !sent.some((other) => other.key === key && other.value === text));
  return fresh.length === 1 && fresh[0] === clue;
}

function rankOfNext(clue: Clue, page: PageFacts): number {
  const { word, parent, text, type } = clue;
  const stem = wordsOf(clue.key).filter((part) => part !== 'next');
  // A sync token leads to later changes, not to the rest of this result.
  if (/sync|delta/.test(word)) return RANK.none;
  if (stem.length === 0 && type === 'string' && /\s/.test(text)) return RANK.none;
  if (CURSOR.test(word) || POSITION.test(stem.join(''))) return RANK.next;
  if (page.itemsPath === '$' || type === 'object' || type === 'array')
    return clue.header ? RANK.perhaps : RANK.none;

  const isAsked = sentValues(page.request).some(({ key }) => folded(key) === stem.join(''));
  if (isAsked || /^pag/.test(parent) || stem.includes('page')) return RANK.next;
  const isBusiness = stem.some((part) => NOT_PAGING.test(part)) || /\s|^\d{4}-\d\d-\d\d/.test(text);
  const isBound = /^(start|since|from|after|before|end|until)$/.test(stem[0]);
  return isBusiness && !isBound ? RANK.none : RANK.perhaps;
}

function rankOfOther({ word, parent, text, type }: Clue, clues: readonly Clue[]): number {
  if (NOT_ONWARD.test(word)) return RANK.none;
  const isOpaqueOffset = word === 'offset' && type === 'string' && !/^[-+]?[\d:]*$/.test(text);
  if (CURSOR.test(word) || isOpaqueOffset) return RANK.cursor;
  // Anywhere but among the paging, a plain `token` may be a credential.
  if (word === 'token') {
    const isAmongPaging =
      words.envelope.test(parent) ||
      clues.some((other) => other.parent === parent && SAYS_MORE.test(other.word) && other.text === 'true');
    return isAmongPaging && type !== 'boolean' ? RANK.perhaps : RANK.none;
  }
  const isHolder = type === 'object' && !/key$/.test(word);
  return MAY_BE_CURSOR.test(word) && type !== 'boolean' && !isHolder ? RANK.perhaps : RANK.none;
}
