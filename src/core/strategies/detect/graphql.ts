import { parsePath, valueAt } from '../../json/path';
import { isEvidentQuery } from '../is-query';
import type { Pagination } from '../options';
import { graphqlTextOf } from '../sent-values';
import type { PageFacts } from '../strategy';
import type { Clue } from './clues';
import { cursorsFrom } from './cursors';
import { findFlag } from './flags';
import { offsetNumberings, pageNumberings } from './number-names';
import { numberings } from './numbers';

/** The text of the request's GraphQL query, if it is one. */
export function graphqlQueryOf({ request, root }: PageFacts): string | undefined {
  return root?.get('data') ? graphqlTextOf(request) : undefined;
}

/** Only a variable that the query already passes on can be set, so nothing is guessed. */
export function inGraphql(
  page: PageFacts,
  clues: readonly Clue[],
  query: string,
  cursor: Clue | undefined,
): Pagination[] {
  if (!isEvidentQuery(page.request, 200)) return [{ strategy: 'none' }];
  const relay = relayConnection(page, clues, query);
  if (relay) return [relay];
  const flag = findFlag(page, clues, false);
  const variable = (argument: RegExp): Pagination | undefined => {
    const param = variablesFor(argument, query, page.itemsPath).at(0);
    return param === undefined ? undefined : { strategy: 'auto', param, in: 'variable' };
  };
  const [byCursor, byOffset, byPage] = [
    /cursor|token|after/i,
    /^_?(offset|skip|start|from)$/i,
    /^_?page_?(number|num|no|index)?$/i,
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

/** The variables that the query passes to an argument whose name matches, those of the items' own field first. */
function variablesFor(argument: RegExp, query: string, itemsPath = ''): string[] {
  const steps = parsePath(itemsPath);
  const uses = [...query.replace(/#.*/g, '').matchAll(/(?:(\w+)\s*:\s*)?\b(\w+)\s*\(([^()]*)\)/g)].flatMap(
    ([, alias, field, list]) =>
      [...list.matchAll(/(?<![$\w])(\w+)\s*:\s*\$(\w+)/g)]
        .filter(([, name]) => argument.test(name))
        .map(([, , variable]) => ({ variable, depth: steps.lastIndexOf(alias || field) })),
  );
  return uses.sort((a, b) => b.depth - a.depth).map(({ variable }) => variable);
}

/** A Relay connection, paged in the direction that its query asks for. */
function relayConnection(page: PageFacts, clues: readonly Clue[], query: string): Pagination | undefined {
  const field = (word: string): string | undefined =>
    clues.findLast((clue) => clue.parent === 'pageinfo' && clue.word === word)?.source;
  const [after] = variablesFor(/^after$/, query, page.itemsPath) as (string | undefined)[];
  const [before] = variablesFor(/^before$/, query, page.itemsPath) as (string | undefined)[];
  const backwards = before !== undefined && (after === undefined || !/\bfirst\s*:/.test(query));
  const edges = /^(.*\bedges)(\[\*\]\.node)?$/.exec(page.itemsPath ?? '')?.[1];
  const ofEdge = `${edges}[${backwards ? 0 : -1}].cursor`;
  const path =
    field(backwards ? 'startcursor' : 'endcursor') ??
    (edges && valueAt(page.root, parsePath(ofEdge)) ? ofEdge : undefined);
  const param = backwards ? before : after;
  return path && param
    ? {
        strategy: 'cursor',
        path,
        param,
        in: 'variable',
        hasMore: field(backwards ? 'haspreviouspage' : 'hasnextpage'),
      }
    : undefined;
}
