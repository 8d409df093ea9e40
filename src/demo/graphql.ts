import { cursorAfter, positionOf } from './cursor';
import { success, type DemoRequest, type DemoResponse } from './endpoint';
import { orders } from './shop-data';

interface Operation {
  query: string;
  variables?: Record<string, unknown> | null;
}

export const STARTING_QUERY =
  'query ($after: String) { orders(first: 50, after: $after) { totalCount ' +
  'edges { cursor node { id customer product total status } } pageInfo { hasNextPage endCursor } } }';

/** One Relay connection. This is no GraphQL parser: it reads two arguments, and keeps the fields that are named. */
export function queryOrders({ body }: DemoRequest): DemoResponse {
  const operation = operationIn(body);
  if (!operation) return { ...refusal('Send a JSON object with a query.'), status: 400 };
  if (!/\borders\b/.test(operation.query)) return refusal('The demo has only the orders connection.');
  const first = Number(argument(operation, 'first') ?? 50);
  if (!Number.isInteger(first) || first < 1 || first > 100) return refusal('first must be from 1 to 100.');
  const start = positionOf(argument(operation, 'after'));
  if (start === undefined) return refusal('Invalid cursor.');

  const all = orders();
  const nodes = all.slice(start, start + first);
  const edges = nodes.map((node, index) => ({ cursor: cursorAfter(start + index + 1), node }));
  const pageInfo = {
    hasNextPage: start + first < all.length,
    hasPreviousPage: start > 0,
    startCursor: edges[0]?.cursor ?? null,
    endCursor: edges.at(-1)?.cursor ?? null,
  };
  const result = { data: { orders: { totalCount: all.length, edges, nodes, pageInfo } } };
  return {
    status: 200,
    body: JSON.stringify(result, ['data', ...(operation.query.match(/(?<!\$)\b\w+/g) ?? [])]),
  };
}

function operationIn(body: string): Operation | undefined {
  try {
    const operation = JSON.parse(body) as Operation;
    return typeof operation.query === 'string' ? operation : undefined;
  } catch {
    return undefined;
  }
}

function argument({ query, variables }: Operation, name: string): unknown {
  const pattern = new RegExp(`(?<![$\\w])${name}\\s*:\\s*(?:\\$(\\w+)|"([^"]*)"|(-?\\d+))`);
  const [, variable, text, number] = pattern.exec(query) ?? [];
  return variable ? variables?.[variable] : (text ?? number);
}

function refusal(message: string): DemoResponse {
  return success({ errors: [{ message }] });
}
