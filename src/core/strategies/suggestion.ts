import { decoded, splitAtQuery } from '../base/query';
import type { Remedy } from '../base/remedy';
import { tryJson } from '../json/scanner';
import { cluesOf } from './detect/clues';
import { findCursors } from './detect/cursors';
import { findFlag } from './detect/flags';
import { unexplainedIn } from './detect/unexplained';
import { graphqlTextOf } from './sent-values';
import type { PageFacts } from './strategy';

/** The setting to try where a walk cannot go on from its first page, ready to apply. */
export function suggestionFor(page: PageFacts): Remedy | undefined {
  const { url, body = '' } = page.request;
  const clues = cluesOf(page);
  const counting = (pattern: RegExp, counter: 'offset' | 'page', text: string): Remedy | undefined => {
    const [old, lead, start] = pattern.exec(text) ?? [];
    return old
      ? {
          action: 'try',
          replace: [decoded(old), `${decoded(lead)}{{walk:${counter}}}`],
          pagination: { strategy: counter, start: Number(start) },
        }
      : undefined;
  };
  const inText = /((?:\b|(?<=%20))(?:start_?position|offset|skip|start ?at)(?: |\+|%20))([01])\b/i;
  const written =
    counting(
      /(<(?:\w+:)?(?:offset|skip|start_?(?:position|index|row|record|at)?)>\s*)([01])(?=\s*<)/i,
      'offset',
      body,
    ) ??
    counting(/(<(?:\w+:)?page_?(?:number|num|no|index)?>\s*)([01])(?=\s*<)/i, 'page', body) ??
    counting(inText, 'offset', `${splitAtQuery(url).query} ${body}`) ??
    counting(/(\/(?:page|p)[/-]?)([01])(?=[/.]|$)/i, 'page', splitAtQuery(url).before) ??
    counting(/(\/(?:offset|start|skip)[/-]?)([01])(?=[/.]|$)/i, 'offset', splitAtQuery(url).before);
  if (written) return written;

  const cursor =
    findCursors(page, clues).live.at(0)?.clue ??
    unexplainedIn(page, clues).find(({ kind }) => kind === 'token')?.clue;
  if (!cursor) return undefined;
  const flag = findFlag(page, clues, true);
  // A call that takes no cursor itself often has a twin that does.
  if (cursor.inBody && cursor.key === 'cursor' && tryJson(body) && !graphqlTextOf(page.request)) {
    const next = {
      url: `${new URL(url).pathname}/continue`,
      body: JSON.stringify({ cursor: `{{body:${cursor.source}}}` }),
    };
    return { action: 'try', pagination: { strategy: 'custom', ...flag, next } };
  }
  return {
    action: 'try',
    needs: 'param',
    pagination: {
      strategy: 'cursor',
      ...(cursor.header ? { header: cursor.header } : { path: cursor.source }),
      ...flag,
    },
  };
}
