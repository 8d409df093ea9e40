import { folded, wordsOf } from '../base/names';
import { type PageRequest, isSafe } from '../base/page-request';
import { askedSize } from './asked-size';
import { positionKind } from './positions';
import { graphqlTextOf, sentValues } from './sent-values';

const READS =
  /^(search|query|queries|list|find|filter|select|scan|scroll|fetch|get|read|lookup|browse|describe|retrieve|report|reports|analytics)$/;
const WRITES =
  /^(create|generate|add|insert|new|import|upload|update|set|put|patch|upsert|delete|remove|purge|send|submit|publish|claim|reserve|acquire|lease|allocate|receive|consume|pop|dequeue|pull|ack|execute|start|trigger|mint|issue|bulk)$/;
const QUERY_FIELD = /^(query|q|filters?|where|sort|sorts|orderby|select|fields|dimensions|selector)$/;

/** Whether a request evidently only reads, so that it may be sent again on a guess. A response that `countsMore` than it holds answers a query. */
export function isEvidentQuery(request: PageRequest, status: number, countsMore = false): boolean {
  if (isSafe(request)) return true;
  if (request.method !== 'POST' || status !== 200) return false;
  const graphql = graphqlTextOf(request);
  if (graphql) return !/(^|\})\s*(mutation|subscription)\b/.test(graphql.replace(/#.*/g, ''));

  const sent = sentValues(request);
  if (sent.some(({ value }) => /^\s*(insert|update|delete|merge|create|drop|call)\s/i.test(value)))
    return false;
  const called = sent
    .filter(({ key }) => /^(method|action|operation|op)$/i.test(key))
    .map(({ value }) => value);
  const verbs = [...new URL(request.url).pathname.split('/').filter(Boolean).slice(-2), ...called].map(
    wordsOf,
  );
  // The verb of `getIssues` or `issues.list` stands first or last.
  const has = (pattern: RegExp): boolean =>
    verbs.some((parts) => pattern.test(parts[0] ?? '') || pattern.test(parts.at(-1) ?? ''));
  if (has(WRITES) && !READS.test(verbs.at(-1)?.at(-1) ?? '') && !READS.test(verbs.at(-1)?.[0] ?? ''))
    return false;
  // `count` and `size` also say how many things to make.
  const size = askedSize(request);
  const asksForPage =
    size !== undefined && !/^(count|size|num|n|length|batch(size)?)$/.test(folded(size.key));
  return (
    countsMore ||
    has(READS) ||
    asksForPage ||
    sent.some(({ param, key }) => QUERY_FIELD.test(folded(param.split('.')[0])) || positionKind(key))
  );
}
