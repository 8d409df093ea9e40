import { folded } from '../base/names';
import { type Field, fieldsOf } from '../json/fields';
import type { JsonNode } from '../json/node';
import { EACH, type Path, valueAt } from '../json/path';
import { speaksOfPaging } from './envelope';
import { words } from './vocabulary';

const WRAPPED: Readonly<Record<string, string>> = { edges: 'node', entry: 'resource' };
/** The scores of a list that is taken even from a record, and of one that is taken for want of a better. */
const CONVINCING = 4;
const PLAUSIBLE = -3;

/** Where the items of a response are; undefined for an envelope that holds no list. */
export function findItems(root: JsonNode, url: string): Path | undefined {
  if (root.type === 'array') return inTuple(root, url) ?? [];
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
    best && best.score >= CONVINCING
      ? undefined
      : fields.find((field) => isKeyedList(field, resource, paged));
  if (keyed) return [...keyed.path, EACH];
  const isRecord = !paged && root.keys().some((key) => words.id.test(folded(key)));
  if (best && best.score >= (isRecord ? CONVINCING : PLAUSIBLE)) return unwrapped(best.list);
  const blank = fields.find(({ key, node }) => node.type === 'null' && words.list.test(folded(key)));
  if (blank) return blank.path;
  // An object that is no envelope is itself the one item, so that it is not exported as nothing.
  return root.isEmpty || isEnvelope(fields) ? undefined : [];
}

/** A list may be an envelope itself: `[meta, items]`, `[items, total]` or `[envelope]`. */
function inTuple(root: JsonNode, url: string): Path | undefined {
  const parts = root.sample(3);
  if (root.isLines || parts.length > 2) return undefined;
  if (parts.length === 1) {
    const [only] = parts;
    const isRecord = only.keys().some((key) => words.id.test(folded(key)));
    const inner = speaksOfPaging(only) && !isRecord ? findItems(only, url) : undefined;
    return inner?.length ? [0, ...inner] : undefined;
  }
  const list = parts.findIndex(({ type }) => type === 'array');
  if (list < 0) return undefined;
  const other = parts[1 - list];
  const holdsRecords = parts[list].sample(1).every(({ type }) => type === 'object');
  return speaksOfPaging(other) || (other.type === 'number' && holdsRecords) ? [list] : undefined;
}

function score({ path, key, node }: Field, root: JsonNode, resource: string, largest: number): number {
  const name = folded(key);
  const first = node.sample(1).at(0);
  const above = path.slice(0, -1).map(folded);
  const isLikeResource =
    name.length > 3 && resource.length > 3 && (resource.endsWith(name) || name.startsWith(resource));
  const inSideload = above.some((step) => words.beside.test(step));
  const inEnvelope = inSideload || above.some((step) => words.envelope.test(step));
  const points = {
    namedByServer: valueAt(root, ['meta', 'key'])?.text === key && 20,
    relayConnection: /^(nodes|edges)$/.test(key) && valueAt(root, [...path.slice(0, -1), 'pageInfo']) && 10,
    namedByUrl: name === resource ? 9 : isLikeResource && 4,
    usualName: words.list.test(name) && 7,
    usuallyBeside: name !== resource && words.beside.test(name) && (first ? -3 : -6),
    inEnvelope: inEnvelope && !words.list.test(name) && -5,
    inSideload: inSideload && -7,
    holdsRecords: first && (first.type === 'object' ? 4 : 1),
    holdsIds: first?.keys().some((field) => words.id.test(folded(field))) && 1,
    size: (1.5 * (node.end - node.start)) / largest,
    depth: -0.3 * path.length,
  };
  return Object.values(points).reduce<number>((sum, value) => sum + (value || 0), 0);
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

/** What the list is called, by the URL and by the keys that lead to it. */
export function listNames(url: string, items: Path): string[] {
  return [resourceOf(url), ...items.flatMap((step) => (typeof step === 'string' ? folded(step) : []))];
}

/** Whether `noun`, in the singular or the plural, is what one of `names` ends in: `company` for `topcompanies`. */
export function namesTheList(noun: string, names: readonly string[]): boolean {
  const forms = [noun, `${noun}s`, `${noun}es`, noun.replace(/y$/, 'ies'), noun.replace(/s$/, '')];
  return noun.length > 2 && names.some((name) => forms.some((form) => name.endsWith(form)));
}

/** The last word of the URL's path that names a thing: `users` in `/v1/users.list`. */
export function resourceOf(url: string): string {
  const names = new URL(url).pathname.split(/[/.:]/).map(folded);
  return (
    names.findLast((name) => !/^(|v?\d+|json|list|search|query|all|api|index|get|php)$/.test(name)) ?? ''
  );
}
