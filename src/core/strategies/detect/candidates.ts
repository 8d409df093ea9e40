import { isSafe } from '../../http/page-request';
import { folded } from '../../json/fields';
import { askedSize } from '../asked-size';
import { saysMore } from '../endings';
import type { Pagination } from '../options';
import { sentValues } from '../sent-values';
import type { Candidate, PageFacts } from '../strategy';
import { type Clue, cluesOf } from './clues';
import { completed } from './completion';
import { cursorsById, cursorsFrom, cursorsOfItems, findCursors } from './cursors';
import { findFlag } from './flags';
import { graphqlQueryOf, relayConnection, variablesFor } from './graphql';
import { LINK_HEADER, blankUrlInBody, linkInHeaders, pagesByLinkHeader, urlInBody } from './links';
import { numberings, offsetNumberings, pageNumberings } from './numbers';

/** Each guess costs the server a request. */
const MAX_CANDIDATES = 6;
const AUTO: Pagination = { strategy: 'auto' };

/** The ways in which the API may page, likeliest first and never none, within what the user has set. */
export function candidatesFor(page: PageFacts, given: Pagination | undefined): Candidate[] {
  const clues = cluesOf(page);
  const detected = detect(page, clues);
  const isSet = Object.values(given ?? {}).some((value) => value !== undefined && value !== 'auto');
  const all = given && isSet ? completed(given, detected, page, clues) : detected;
  const distinct = new Map(all.map((candidate) => [JSON.stringify(candidate.pagination), candidate]));
  return [...distinct.values()].slice(0, MAX_CANDIDATES);
}

function detect(page: PageFacts, clues: readonly Clue[]): Candidate[] {
  const link = linkInHeaders(page, clues) ?? urlInBody(page, clues);
  // A link from a POST may want the same POST again, or be complete in itself.
  if (link) return sure(isSafe(page.request) ? [link] : [link, { ...link, method: 'GET' }]);

  const flag = findFlag(page, clues, false);
  const flagged = (ways: Pagination[]): Pagination[] => ways.map((way) => ({ ...way, ...flag }));
  const more = saysMore(page, { ...AUTO, ...flag });
  const isPartial = more ?? (page.total === undefined ? undefined : page.total > page.count);
  const { live, blank } = findCursors(page, clues);

  const query = graphqlQueryOf(page);
  if (query) return sure(inGraphql(page, clues, query, live.at(0)?.clue));

  const named = live
    .filter((cursor) => cursor.sure)
    .slice(0, 2)
    .map(({ clue }) => cursorsFrom(clue, page, clues, AUTO));
  const numbered = flagged(numberings(page, clues, AUTO));
  if (named.length > 0)
    return sure([
      ...named[0].slice(0, named.length > 1 ? 4 : undefined),
      ...(named.at(1) ?? []),
      ...numbered,
    ]);

  const ended = pagesByLinkHeader(page)
    ? LINK_HEADER
    : (blankUrlInBody(page, clues) ?? (blank && cursorsFrom(blank, page, clues, AUTO)[0]));
  const isMidway = sentValues(page.request).some(
    ({ key, value }) => /cursor|token|after/.test(folded(key)) && value.length > 4,
  );
  const isEchoOnly = ended?.strategy === 'cursor' && !/next|end/i.test(ended.path ?? ended.header ?? '');
  if (ended && !more && !(isPartial && !isMidway && (numbered.length > 0 || isEchoOnly)))
    return sure([ended]);

  const possible =
    isPartial === false ? [] : live.flatMap(({ clue }) => cursorsFrom(clue, page, clues, AUTO));
  const ofItems = flagged(cursorsOfItems(page, AUTO));
  const [first, second] =
    ofItems[0]?.lastItem === 'sort' && !numbered[0]?.param?.match(/^from$/)
      ? [ofItems, numbered]
      : [numbered, ofItems];
  const evident = [...first.slice(0, possible.length > 0 ? 3 : undefined), ...second, ...possible];
  if (evident.length > 0 && (first.length + second.length > 0 || !isPartial)) return sure(evident);
  if (!isPartial || page.count === 0) return sure([{ strategy: 'none' }]);
  return [
    ...sure(possible.slice(0, 4)),
    ...flagged(blindGuesses(page)).map((pagination) => ({ pagination, blind: true })),
  ];
}

/** For a response that says only that there is more. The name of the page size hints at its partner. */
function blindGuesses(page: PageFacts): Pagination[] {
  const [offsets, pages, byId] = [
    offsetNumberings(page, AUTO),
    pageNumberings(page, AUTO),
    cursorsById(page, AUTO),
  ];
  const byPage =
    /page/i.test(askedSize(page.request)?.param ?? '') ||
    cluesOf(page).some(({ word }) => /^(perpage|pagesize)$/.test(word));
  if (byPage) return [...pages.slice(0, 4), ...offsets.slice(0, 1), ...byId];
  if (page.total !== undefined) return [...offsets.slice(0, 2), ...pages.slice(0, 2), ...offsets.slice(2)];
  return [
    ...byId.slice(0, 1),
    ...offsets.slice(0, 1),
    ...pages.slice(0, 2),
    ...byId.slice(1),
    ...offsets.slice(1),
  ];
}

/** Only a variable that the query already passes on can be set, so nothing is guessed. */
function inGraphql(
  page: PageFacts,
  clues: readonly Clue[],
  query: string,
  cursor: Clue | undefined,
): Pagination[] {
  const relay = relayConnection(page, clues, query);
  if (relay) return [relay];
  const flag = findFlag(page, clues, false);
  const variable = (argument: RegExp): Pagination | undefined => {
    const param = variablesFor(argument, query, page.itemsPath).at(0);
    return param === undefined ? undefined : { ...AUTO, param, in: 'variable' };
  };
  const [byCursor, byOffset, byPage] = [
    /cursor|token|after/i,
    /^(offset|skip|start)$/i,
    /^page(number)?$/i,
  ].map(variable);
  const ways = [
    ...(cursor && byCursor ? cursorsFrom(cursor, page, clues, byCursor) : []),
    ...(byOffset ? offsetNumberings(page, byOffset) : []),
    ...(byPage
      ? [...numberings(page, clues, { ...byPage, strategy: 'page' }), ...pageNumberings(page, byPage)]
      : []),
  ];
  return ways.length > 0 ? ways.map((way) => ({ ...flag, ...way })) : [{ strategy: 'none' }];
}

function sure(ways: readonly Pagination[]): Candidate[] {
  return ways.map((pagination) => ({ pagination }));
}
