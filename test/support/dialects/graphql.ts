import { buildSchema, graphql } from 'graphql';
import { type ConnectionArguments, connectionFromArray, offsetToCursor } from 'graphql-relay';
import type { Handler } from '../server';
import type { Dialect } from './dialect';
import { post, sampleCursors } from './imitate';
import { hex, times, title } from './made-up';
import { body } from './paging';

const schema = buildSchema(`
  type PageInfo { hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String }
  type Label { name: String! }
  type LabelConnection { nodes: [Label!]!, pageInfo: PageInfo! }
  type Issue { id: ID!, title: String!, labels(first: Int, after: String): LabelConnection! }
  type IssueEdge { cursor: String!, node: Issue! }
  type IssueConnection { totalCount: Int!, nodes: [Issue!]!, edges: [IssueEdge!]!, pageInfo: PageInfo! }
  type Repository { name: String!, issues(first: Int, after: String, last: Int, before: String): IssueConnection! }
  type Query {
    issues(first: Int, after: String, last: Int, before: String): IssueConnection!
    repository(name: String!): Repository
  }
`);

const issues = times(23, (n) => ({ id: `I_${hex(n, 10)}`, title: title(n) }));
const labels = [{ name: 'bug' }, { name: 'triage' }];

function connection(rows: object[]): (args: ConnectionArguments) => object {
  return (args) => {
    // The library takes a cursor that it cannot read for no cursor at all.
    for (const cursor of [args.after, args.before]) {
      if (cursor && !rows.some((_, index) => offsetToCursor(index) === cursor))
        throw new Error('Invalid cursor');
    }
    const { edges, pageInfo } = connectionFromArray(rows, args);
    return { totalCount: rows.length, edges, nodes: edges.map(({ node }) => node), pageInfo };
  };
}

const listIssues = connection(issues.map((issue) => ({ ...issue, labels: connection(labels) })));
const rootValue = {
  issues: listIssues,
  repository: ({ name }: { name: string }) => ({ name, issues: listIssues }),
};

const handler: Handler = async (request) => {
  if (request.path !== '/graphql') return { status: 404, body: { message: 'Not found' } };
  try {
    const { query: source, variables: variableValues, operationName } = JSON.parse(request.body);
    return { body: await graphql({ schema, rootValue, source, variableValues, operationName }) };
  } catch {
    return { status: 400, body: { errors: [{ message: 'The body must be JSON with a query' }] } };
  }
};

interface Operation {
  variable: string;
  query: string;
  variables?: object;
  operationName?: string;
}

function relay(name: string, { variable, ...operation }: Operation, items: object[] = issues): Dialect {
  const dialect = {
    name: `GraphQL ${name}`,
    request: post('/graphql', operation),
    handler: () => handler,
    items: items.map((item) => JSON.stringify(item)),
  };
  sampleCursors.set(dialect, { slot: body(`variables.${variable}`), cursor: offsetToCursor(3) });
  return dialect;
}

const FORWARD = 'pageInfo { hasNextPage endCursor }';

export const graphqlDialects: Dialect[] = [
  relay('nodes with $after', {
    variable: 'after',
    query: `query($after: String) { issues(first: 10, after: $after) { totalCount nodes { id title } ${FORWARD} } }`,
    variables: { after: null },
  }),
  relay('edges with a variable of another name', {
    variable: 'from',
    query: `query Issues($size: Int!, $from: String) {
      issues(after: $from, first: $size) { edges { cursor node { id title } } ${FORWARD} }
    }`,
    variables: { size: 10 },
    operationName: 'Issues',
  }),
  relay('without a variables object', {
    variable: 'cursor',
    query: `query($cursor: String) { issues(first: 10, after: $cursor) { ${FORWARD} nodes { id title } } }`,
  }),
  relay('with both nodes and edges', {
    variable: 'after',
    query: `query($after: String) { issues(first: 10, after: $after) { edges { cursor } nodes { id title } ${FORWARD} } }`,
    variables: {},
  }),
  relay('nested under an object and an alias', {
    variable: 'page',
    query: `query($name: String!, $page: String) {
      repository(name: $name) { name open: issues(first: 10, after: $page) { edges { node { id title } } ${FORWARD} } }
    }`,
    variables: { name: 'shop' },
  }),
  relay(
    'with a connection inside each node',
    {
      variable: 'issuesAfter',
      query: `query($labelsAfter: String, $issuesAfter: String) {
      issues(first: 10, after: $issuesAfter) {
        nodes { id title labels(first: 5, after: $labelsAfter) { nodes { name } pageInfo { hasNextPage } } }
        ${FORWARD}
      }
    }`,
      variables: {},
    },
    issues.map((issue) => ({ ...issue, labels: { nodes: labels, pageInfo: { hasNextPage: false } } })),
  ),
  relay(
    'backward with before and last',
    {
      variable: 'before',
      query: `query($before: String) {
      issues(last: 10, before: $before) { nodes { id title } pageInfo { hasPreviousPage startCursor } }
    }`,
      variables: { before: null },
    },
    // The pages come last first, and each keeps its own order.
    [...issues.slice(13), ...issues.slice(3, 13), ...issues.slice(0, 3)],
  ),
];
