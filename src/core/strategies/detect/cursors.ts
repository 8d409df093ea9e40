import { folded } from '../../json/fields';
import { parsePath, sampleItems } from '../../json/path';
import { words } from '../../shape/vocabulary';
import { NO_CURSOR } from '../cursor';
import type { Pagination } from '../options';
import { sentValues } from '../sent-values';
import type { PageFacts } from '../strategy';
import { type Clue, isCount } from './clues';
import { namesFor } from './cursor-names';
import { findFlag } from './flags';
import { destinationsFor, modelsOf, spelled, wordsOf } from './naming';

const CURSOR =
  /cursor|continu|marker|bookmark|(page|paging|pagination|resum\w+|scroll|forward)(token|key|state|handle|id)|^lastevaluated|^(search|start)after$/;
const POSITION =
  /^(page(number|num|no|index|start)?|offset|start(at|index|key|id|row)?|skip|from|after|before|since|until|(max|min|since)?id|key|token|seq(uence)?|pos(ition)?|pointer|ptr|index|batch|chunk|timestamp|ts|)$/;
const NOT_ONWARD =
  /prev|^(start|first|current|self|before|back|this|request)|sync|delta|expir|ttl|count$|size$|limit$|type$|^(has|is)[a-z]/;
/** Words of a business, a schedule or a job, in which "next" is not about pages. */
const NOT_PAGING =
  /^(date|at|on|time|day|week|month|year|due|billing|invoice|payment|renewal|run|poll|retry|refresh|reset|update|sync|review|check|maintenance|scheduled?|release|version|step|steps|action|level|tier|amount|price|status|state|in|seconds|ms|interval|delay|url|uri|link|href)$/;

/** How surely `clue` is named as the way to the next page: 3 by "next", 2 by a word for a cursor, 1 perhaps. */
function rankOf(clue: Clue, page: PageFacts): number {
  const { word, parent, text, type } = clue;
  const parts = wordsOf(clue.key);
  const isNext = parts[0] === 'next' || parts.at(-1) === 'next';
  const stem = parts.filter((part) => part !== 'next');
  if ((type === 'boolean' && text !== 'false') || /^(has|is)$/.test(parts[0]) || /prev/.test(parent))
    return 0;
  if (/^next(page)?$/.test(parent) && (CURSOR.test(word) || POSITION.test(word))) return 4;
  if (isNext && /sync|delta/.test(word)) return 0;
  if (isNext && (CURSOR.test(word) || POSITION.test(stem.join(''))))
    return /\s/.test(text) && type === 'string' && stem.length === 0 ? 0 : 3;
  if (!isNext && NOT_ONWARD.test(word) && word !== 'startafter') return 0;
  if (
    CURSOR.test(word) ||
    word === 'after' ||
    (word === 'offset' && type === 'string' && !/^[-+]?[\d:]*$/.test(text))
  )
    return 2;
  if (/^(last(seen)?(id|key)|token|forward|following|more|older)$/.test(word) && type !== 'boolean')
    return word !== 'token' || words.envelope.test(parent) ? 1 : 0;
  if (!isNext || page.itemsPath === '$' || type === 'object' || type === 'array')
    return isNext && clue.header ? 1 : 0;

  const isAsked = sentValues(page.request).some(({ key }) => folded(key) === stem.join(''));
  const isBusiness = stem.some((part) => NOT_PAGING.test(part)) || /\s|^\d{4}-\d\d-\d\d/.test(text);
  return isAsked || /^pag/.test(parent) || stem.includes('page')
    ? 3
    : isBusiness && !/^(start|since|from|after|before|end|until)$/.test(stem[0])
      ? 0
      : 1;
}

export interface FoundCursors {
  /** Those that hold a value, likeliest first. */
  live: { clue: Clue; sure: boolean }[];
  /** One that is named as the next cursor and is blank, which is how a server says that this page is the last. */
  blank?: Clue;
}

export function findCursors(page: PageFacts, clues: readonly Clue[]): FoundCursors {
  const sent = sentValues(page.request);
  // A `next` with a title is a thing, such as the next episode, and neither it nor its id is a cursor.
  const things = clues
    .filter(({ word, parent }) => parent === 'next' && /^(title|name|description)$/.test(word))
    .map(({ source, key }) => source.slice(0, -key.length));
  const ranked = clues
    .filter(
      ({ inBody, header, source }) =>
        (inBody || header) && !things.some((thing) => `${source}.`.startsWith(thing)),
    )
    .map((clue) => ({ clue, rank: rankOf(clue, page) }))
    .filter(({ rank }) => rank > 0);
  // An object is the cursor itself, unless it merely holds one or describes the paging.
  const holds = ({ source, word, type }: Clue): boolean =>
    type === 'object' &&
    !/key$/.test(word) &&
    clues.some(
      (inner) =>
        inner.source.startsWith(`${source}.`) &&
        (ranked.some(({ clue, rank }) => clue === inner && rank > 1) ||
          /^(has|prev|before|total)/.test(inner.word)),
    );
  const found = ranked
    .filter(({ clue }) => !holds(clue))
    .sort((a, b) => b.rank - a.rank || Number(isCount(a.clue)) - Number(isCount(b.clue)));
  const isBlank = ({ text }: Clue): boolean => text === '' || NO_CURSOR.test(text);
  const blank = found.find(({ clue, rank }) => rank >= 3 && isBlank(clue))?.clue;
  const isEcho = ({ text }: Clue): boolean => sent.some(({ value }) => value === text && value.length > 3);
  const live = found
    .filter(({ clue, rank }) => !isBlank(clue) && (rank >= 3 || (!blank && !isEcho(clue))))
    .map(({ clue, rank }) => ({ clue, sure: rank > 1 }));
  return {
    live,
    blank: blank ?? found.find(({ clue, rank }) => rank === 2 && isBlank(clue) && live.length === 0)?.clue,
  };
}

/** The ways in which the value of `clue` may be sent back. */
export function cursorsFrom(
  clue: Clue,
  page: PageFacts,
  clues: readonly Clue[],
  given: Pagination,
): Pagination[] {
  const source = clue.header ? { header: clue.header } : { path: clue.source };
  const destinations = destinationsFor(namesFor(clue, page, clues), page, given);
  if (clue.header && !given.param && (given.in ?? 'header') === 'header') {
    const names = new Set([clue.header.replace(/next-/i, ''), clue.header]);
    destinations.splice(
      given.in ? 0 : 3,
      0,
      ...[...names].map((param) => ({ param, in: 'header' as const })),
    );
  }
  const ways = destinations.map((destination): Pagination => ({
    strategy: 'cursor',
    ...source,
    ...destination,
    ...findFlag(page, clues, true),
  }));
  const looksEncoded = /%[\da-f]{2}/i.test(clue.text) && ways[0]?.in === 'query' && given.asIs === undefined;
  return looksEncoded
    ? ways.flatMap((way, index) => (index < 2 ? [way, { ...way, asIs: true }] : way))
    : ways;
}

/** Cursors that the items carry: Elasticsearch's `sort`, a `cursor` of their own, or an id that the request pages by. */
export function cursorsOfItems(page: PageFacts, given: Pagination): Pagination[] {
  const { lastItem, idPath, request, root, itemsPath } = page;
  const from = (field: string, names: string[]): Pagination[] =>
    destinationsFor(names, page, given).map((destination) => ({
      strategy: 'cursor',
      lastItem: field,
      ...destination,
    }));
  if (lastItem?.get('sort')?.type === 'array' && lastItem.get('_id') && request.body) {
    return [{ strategy: 'cursor', lastItem: 'sort', param: 'search_after', in: 'body' }];
  }
  const items = root && itemsPath ? sampleItems(root, parsePath(itemsPath)) : [];
  const isDistinct = (key: string): boolean =>
    new Set(items.map((item) => item.get(key)?.raw)).size === items.length;
  const own = lastItem?.keys().find((key) => /^(cursor|pagingtoken)$/.test(folded(key)) && isDistinct(key));
  if (own) return from(own, ['cursor', 'after', own]);
  const asked = sentValues(request).find(({ key }) =>
    /^((after|since|last|before)id|startingafter|id(gt|after))$/.test(folded(key)),
  );
  return asked && idPath ? from(idPath, [asked.key]).slice(0, 1) : [];
}

/** Guesses at how the last item's id is sent. A parameter that the request uses for something else is left alone. */
export function cursorsById(page: PageFacts, given: Pagination): Pagination[] {
  const lastItem = given.lastItem ?? page.idPath;
  const taken = sentValues(page.request).filter(
    ({ key, value }) => folded(key) === 'after' && /^\d{4}-|^1\d{9}$/.test(value),
  );
  const names = ['starting after', 'after', 'after id', 'since id', 'cursor', 'before']
    .map((name) => spelled(name.split(' '), modelsOf(page)))
    .filter((name) => !taken.some(({ key }) => key === name));
  return lastItem
    ? destinationsFor(names, page, given).map((destination) => ({
        strategy: 'cursor',
        lastItem,
        ...destination,
      }))
    : [];
}
