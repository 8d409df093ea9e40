import type { PageRequest } from '../../base/page-request';
import { operationKindsOf } from '../graphql-text';
import { sentValues } from '../sent-values';
import type { Effect } from './operation-name';

const QUERY_FIELD = /^(query|q|sql|soql|cql|ksql|statements?|stmt|command|cypher|update)$/i;
const LITERAL_OR_COMMENT = /'(?:[^']|'')*'|"[^"]*"|`[^`]*`|--.*|\/\*[^]*?\*\//g;
/** These shapes are statements in any field, where a search for "delete account" is not. */
const WRITING_STATEMENT =
  /^(?:insert\s+(?:\w+\s+){0,2}(?:into|data|overwrite)|(?:upsert|replace|merge)\s+into|update\s+\S+\s+(?:\w+\s+){0,2}set|delete\s+(?:from|data|where)|(?:create|drop|alter|truncate)\s+(?:\w+\s+){0,3}(?:table|index|view|database|schema)|(?:call|exec|execute)\s+[\w.]+\s*[(@]|(?:create|merge)\s*\()/i;
const READING_STATEMENT = /^(?:select\b[^]*\b(?:from|where)|with\b[^]*\bas\s*\(|match\s*\()/i;
const WRITING_VERB =
  /(?<![\w.$:@?])(insert|update|delete|merge|upsert|create|drop|alter|truncate|into|set|remove|nextval|setval)\b/i;

/** What the GraphQL and SQL statements in the request say. */
export function effectsOfStatements(request: PageRequest): Effect[] {
  const fields = sentValues(request).filter(({ in: place }) => place !== 'header' && place !== 'variable');
  const texts = [
    { text: request.body ?? '', isQueryField: true },
    ...fields.map(({ key, value }) => ({
      text: /\s/.test(value) ? value : value.replaceAll('+', ' '),
      isQueryField: QUERY_FIELD.test(key),
    })),
  ];
  return texts.flatMap(
    ({ text, isQueryField }) =>
      (isQueryField ? graphqlEffect(text) : undefined) ?? sqlEffect(text, isQueryField) ?? [],
  );
}

function graphqlEffect(text: string): Effect | undefined {
  if (!/^\s*(#|\{\s*[\w.#]|(query|mutation|subscription|fragment)\b[^]*\{)/.test(text)) return undefined;
  const kinds = operationKindsOf(text) ?? text.match(/\b(mutation|subscription)\b(?=[^{}"]*\{)/g) ?? [];
  const other = kinds.find((kind) => kind !== 'query');
  if (other) return { kind: 'write', evidence: other };
  return kinds.length > 0 ? { kind: 'read', evidence: 'query' } : undefined;
}

function sqlEffect(text: string, isQueryField: boolean): Effect | undefined {
  const bare = text.replace(LITERAL_OR_COMMENT, (found) => (/^[-/]/.test(found) ? ' ' : 'x'));
  const statements = bare.split(';').map((statement) => statement.replace(/^[\s(]+/, ''));
  const writing = statements.find((statement) => WRITING_STATEMENT.test(statement));
  if (writing) return { kind: 'write', evidence: writing.split(/\W/, 1)[0] };
  // "Select one from the list" may be the text of a comment.
  if (!READING_STATEMENT.test(statements[0]) || !(isQueryField || statements[0].startsWith('SELECT')))
    return undefined;
  const verb = WRITING_VERB.exec(bare)?.[1];
  return verb ? { kind: 'write', evidence: verb } : { kind: 'read', evidence: 'SELECT' };
}
