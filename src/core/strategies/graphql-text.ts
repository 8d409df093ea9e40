import type { DocumentNode, FieldNode, SelectionSetNode } from 'graphql';
import { percentEncoded } from '../base/encodings';
import { PagewalkError } from '../base/errors';
import type { PageRequest } from '../base/page-request';
import { withParameter } from '../base/query';
import { type Path, formatPath } from '../json/path';
import { tryJson } from '../json/scanner';
import { withValue } from '../json/splice';

/** A field of a query, and the document in which it stands. */
interface Located {
  field: FieldNode;
  document: DocumentNode;
}

/** The parser is loaded on the first query that needs it. */
function parsed(query: string): DocumentNode | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a step cannot wait for `import()`
  const { parse } = require('graphql/language/parser') as typeof import('graphql');
  try {
    return parse(query);
  } catch {
    return undefined;
  }
}

/** `query`, `mutation` or `subscription` for each operation. Undefined for text that is no GraphQL. */
export function operationKindsOf(query: string): string[] | undefined {
  return parsed(query)?.definitions.flatMap((each) => ('operation' in each ? String(each.operation) : []));
}

/** The fields of a selection, with those of its fragments. */
function fieldsIn(selections: SelectionSetNode | undefined, document: DocumentNode, depth = 0): FieldNode[] {
  return (depth > 20 ? [] : (selections?.selections ?? [])).flatMap((selection) => {
    if ('arguments' in selection) return selection;
    const fragment =
      'selectionSet' in selection
        ? selection
        : document.definitions.find(
            (each) =>
              'typeCondition' in each &&
              'name' in each &&
              'name' in selection &&
              each.name.value === selection.name.value,
          );
    return fieldsIn(
      fragment && 'selectionSet' in fragment ? fragment.selectionSet : undefined,
      document,
      depth + 1,
    );
  });
}

/** The field that answers at `path` of the response. A document with a mutation in it has none, so it is never changed. */
function locate(query: string, path: Path): Located | undefined {
  const document = parsed(query);
  const operations = document?.definitions.flatMap((each) => ('operation' in each ? each : [])) ?? [];
  if (!document || operations.some(({ operation }) => String(operation) !== 'query')) return undefined;
  const keys = path.filter((step) => typeof step === 'string').slice(1);
  const find = (selections: SelectionSetNode | undefined, depth: number): FieldNode | undefined =>
    fieldsIn(selections, document)
      .filter(({ alias, name }) => (alias ?? name).value === keys[depth])
      .map((field) => (depth === keys.length - 1 ? field : find(field.selectionSet, depth + 1)))
      .find(Boolean);
  const field = operations.map(({ selectionSet }) => find(selectionSet, 0)).find(Boolean);
  return field && { field, document };
}

/** The arguments of the field at `path`, each as it is written. Undefined where the field cannot be found. */
export function argumentsOf(query: string, path: Path): Map<string, string> | undefined {
  const { field } = locate(query, path) ?? {};
  return (
    field &&
    new Map(
      field.arguments?.map(({ name, value }) => [name.value, query.slice(value.loc?.start, value.loc?.end)]),
    )
  );
}

/** `query` with a literal for the argument at the end of `path`. A literal fits any cursor type, where a variable would not. */
export function withArgument(query: string, path: Path, json: string): string {
  const name = String(path.at(-1));
  const { field } = locate(query, path.slice(0, -1)) ?? {};
  if (!field?.name.loc || /^[[{]/.test(json))
    throw new PagewalkError('bad-body', `The query has no field that can take \`${formatPath(path)}\`.`);
  const old = field.arguments?.find((argument) => argument.name.value === name)?.value.loc;
  if (old) return query.slice(0, old.start) + json + query.slice(old.end);
  const last = field.arguments?.at(-1)?.loc?.end;
  const at = last ?? field.name.loc.end;
  return `${query.slice(0, at)}${last ? `, ${name}: ${json}` : `(${name}: ${json})`}${query.slice(at)}`;
}

/** `query` with what the connection at `path` lacks of `pageInfo`. Undefined where it lacks nothing. */
export function withPageInfo(query: string, path: Path, backwards: boolean): string | undefined {
  const { field, document } = locate(query, path) ?? {};
  const end = field?.selectionSet?.loc?.end;
  if (!field || !document || !end) return undefined;
  const asked = fieldsIn(field.selectionSet, document)
    .filter(({ name, alias }) => name.value === 'pageInfo' && !alias)
    .flatMap(({ selectionSet }) => fieldsIn(selectionSet, document));
  const needed = (backwards ? ['hasPreviousPage', 'startCursor'] : ['hasNextPage', 'endCursor']).filter(
    (name) => !asked.some((each) => each.name.value === name && !each.alias),
  );
  return needed.length > 0
    ? `${query.slice(0, end - 1)} pageInfo { ${needed.join(' ')} } ${query.slice(end - 1)}`
    : undefined;
}

/** `request` with another GraphQL document. */
export function withQueryText(request: PageRequest, query: string): PageRequest {
  if (!request.body) return { ...request, url: withParameter(request.url, 'query', percentEncoded(query)) };
  return {
    ...request,
    body: tryJson(request.body) ? withValue(request.body, ['query'], JSON.stringify(query)) : query,
  };
}
