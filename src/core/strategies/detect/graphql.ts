import { tryJson } from '../../json/scanner';
import { valueAt, parsePath } from '../../json/path';
import type { Pagination } from '../options';
import { formValue } from '../sending';
import type { PageFacts } from '../strategy';
import type { Clue } from './clues';

/** The text of the request's GraphQL query, if it is one. */
export function graphqlQueryOf({ request, root }: PageFacts): string | undefined {
  const text = request.body ? tryJson(request.body)?.get('query')?.text : formValue(request.url, 'query');
  return root?.get('data') && text && /^\s*(#.*\s*)*(query\b|fragment\b|\{\s*\w)/.test(text)
    ? text
    : undefined;
}

/** The variables that the query passes to an argument whose name matches, those of the items' own field first. */
export function variablesFor(argument: RegExp, query: string, itemsPath = ''): string[] {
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
export function relayConnection(
  page: PageFacts,
  clues: readonly Clue[],
  query: string,
): Pagination | undefined {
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
