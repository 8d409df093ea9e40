import { type Field, fieldsOf, folded } from '../json/fields';
import type { JsonNode } from '../json/node';
import { EACH, type Path, valueAt } from '../json/path';
import { words } from './vocabulary';

const WRAPPED: Readonly<Record<string, string>> = { edges: 'node', entry: 'resource' };

/** Where the items of a response are; undefined for an envelope that holds no list. */
export function findItems(root: JsonNode, url: string): Path | undefined {
  if (root.type !== 'object') return root.type === 'null' ? undefined : [];
  const fields = fieldsOf(root);
  const resource = resourceOf(url);
  const lists = fields.filter(({ node, path, key }) => {
    if (node.type !== 'array') return false;
    return folded(key) === resource || !path.some((step) => words.neverList.test(folded(step)));
  });
  const largest = Math.max(...lists.map(({ node }) => node.end - node.start));
  const ranked = lists
    .map((list) => ({ list, score: score(list, root, resource, largest) }))
    .sort((a, b) => b.score - a.score);
  const best = ranked.at(0);
  const paged = fields.some(({ path, key }) => path.length < 3 && words.paging.test(folded(key)));

  const keyed =
    best && best.score >= 4 ? undefined : fields.find((field) => isKeyedList(field, resource, paged));
  if (keyed) return [...keyed.path, EACH];
  const isRecord = !paged && root.keys().some((key) => words.id.test(folded(key)));
  if (best && best.score >= (isRecord ? 4 : -3)) return unwrapped(best.list);
  const blank = fields.find(({ key, node }) => node.type === 'null' && words.list.test(folded(key)));
  if (blank) return blank.path;
  // An object that is no envelope is itself the one item, so that it is not exported as nothing.
  return root.isEmpty || isEnvelope(fields) ? undefined : [];
}

function score({ path, key, node }: Field, root: JsonNode, resource: string, largest: number): number {
  const name = folded(key);
  const first = node.sample(1).at(0);
  const parent = valueAt(root, path.slice(0, -1));
  const points = [
    valueAt(root, ['meta', 'key'])?.text === key && 20,
    parent?.get('pageInfo') && /^(nodes|edges)$/.test(key) && 10,
    name === resource
      ? 9
      : name.length > 3 && resource.length > 3 && (resource.endsWith(name) || name.startsWith(resource)) && 4,
    words.list.test(name) && 7,
    name !== resource && words.beside.test(name) && (first ? -3 : -6),
    path.slice(0, -1).some((step) => words.envelope.test(folded(step)) || words.beside.test(folded(step))) &&
      !words.list.test(name) &&
      -5,
    path.slice(0, -1).some((step) => words.beside.test(folded(step))) && -7,
    first && (first.type === 'object' ? 4 : 1),
    first?.keys().some((field) => words.id.test(folded(field))) && 1,
    (1.5 * (node.end - node.start)) / largest,
    -0.3 * path.length,
  ];
  return points.reduce<number>((sum, value) => sum + (value || 0), 0);
}

/** An object whose values are the items, under their ids. */
function isKeyedList({ key, node }: Field, resource: string, paged: boolean): boolean {
  if (node.type !== 'object' || words.envelope.test(folded(key))) return false;
  const values = node.sample(5);
  if (values.length === 0 || values.some((value) => value.type !== 'object')) return false;
  const named = words.list.test(folded(key)) || folded(key) === resource;
  const alike = values.every((value) => value.keys().join() === values[0].keys().join());
  const [[firstKey]] = node.members();
  return alike && (named || paged) && (values.length > 1 || /\d/.test(firstKey));
}

function isEnvelope(fields: readonly Field[]): boolean {
  const signals =
    /next|cursor|continu|hasmore|^(total(count|items|results|size)?|count|pagination|paging|kind|resultsizeestimate)$/;
  return (
    (fields.some(({ key, path }) => path.length < 3 && signals.test(folded(key))) &&
      !fields.some(({ key, path }) => path.length === 1 && /^(name|title|email)$/.test(key))) ||
    fields.some(({ key, node }) => key === 'resourceType' && node.text === 'Bundle')
  );
}

function unwrapped({ path, key, node }: Field): Path {
  const inner = Object.hasOwn(WRAPPED, key) ? WRAPPED[key] : undefined;
  return inner && node.sample(5).some((element) => element.get(inner)?.type === 'object')
    ? [...path, EACH, inner]
    : path;
}

/** The last word of the URL's path that names a thing: `users` in `/v1/users.list`. */
export function resourceOf(url: string): string {
  const names = new URL(url).pathname.split(/[/.:]/).map(folded);
  return (
    names.findLast((name) => !/^(|v?\d+|json|list|search|query|all|api|index|get|php)$/.test(name)) ?? ''
  );
}
