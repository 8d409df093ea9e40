import type { JsonNode } from '../../json/node';
import { EACH, type Path, parsePath, sampleItems } from '../../json/path';
import type { Language } from '../language';
import type { Context } from './paging';
import { keysOf, nodesAt, rootsOf } from './reading';

export interface ItemReading {
  constants: string[];
  /** These define `items`, and `data` where the items are not the whole body. */
  statements: string[];
}

const SUCCESS = /^(ok|success|succeeded|successful)$/i;

export function sampledItems(context: Context): JsonNode[] {
  const path = parsePath(context.walk.plan.items ?? '$');
  return rootsOf(context).flatMap((root) => (root ? sampleItems(root, path) : []));
}

/** `needsData` is true where the paging reads the body too. */
export function readItems(context: Context, needsData: boolean): ItemReading {
  const { code, walk, samples, pagination } = context;
  const roots = rootsOf(context).filter((root) => root !== undefined);
  const path = parsePath(walk.plan.items ?? '$');
  const isLines = samples.some(({ page }) => page.format === 'lines');
  const isList = isLines || roots.some(({ type }) => type === 'array');
  let body = isLines ? code.jsonLines : code.json;
  if (samples.some(({ page }) => page.format === 'empty'))
    body = code.choose(code.equal(code.status, '204'), isList ? '[]' : '{}', body);
  const fail = (name: string): string =>
    code.fail('The response holds no items: ', { code: `${code.printed(name)}${code.excerpt}` });

  if (isList) {
    const name = path.length === 0 && !needsData ? 'items' : 'data';
    const check = isLines ? [] : [code.when(code.isNoList(name), fail(name))];
    const items = path.length === 0 ? 'data' : itemsAt(code, 'data', path, roots);
    const statements = [code.constant(name, body), ...check];
    return {
      constants: [],
      statements: name === 'items' ? statements : [...statements, code.constant('items', items)],
    };
  }

  const statements = [code.constant('data', body)];
  const success = walk.plan.envelope.find((key) => SUCCESS.test(key));
  if (success) statements.push(code.when(code.isFalse(code.get('data', [success])), fail('data')));
  statements.push(code.constant('items', itemsAt(code, 'data', path, roots)));
  if (path.length === 0) return { constants: [], statements };

  // The keys of a path may not have been seen yet, and an error may have come beside the items of a page.
  const expected = [walk.plan.items, pagination.path].flatMap((text) =>
    text ? keysOf(parsePath(text), roots).slice(0, 1) : [],
  );
  const known = [...new Set([...walk.plan.envelope, ...expected.map(String)])].filter(
    (key) =>
      walk.redactor.data(key) === key &&
      !walk.pages.some(({ partialError }) => partialError && /^errors?$/i.test(key)),
  );
  return {
    constants: [code.constant('KNOWN_KEYS', code.list(known.map((key) => code.text(key))))],
    statements: [
      ...statements,
      code.comment('An error can come with status 200. It must not pass for an empty last page.'),
      code.when(code.and(code.isEmpty('items'), code.hasUnknownKey), fail('data')),
    ],
  };
}

/** The same items as `itemsAt` in json/path gives, for the shapes that `nodes` have. */
function itemsAt(code: Language, from: string, path: Path, nodes: readonly JsonNode[], depth = 1): string {
  const each = path.indexOf(EACH);
  const keys = keysOf(each < 0 ? path : path.slice(0, each), nodes);
  const found = nodesAt(nodes, keys).filter(({ type }) => type !== 'null');
  const value = code.get(from, keys);
  if (each < 0)
    return found.some(({ type }) => type !== 'array') ? code.call('toList', value) : code.orElse(value, '[]');

  const isMap = found.some(({ type }) => type === 'object');
  const list = isMap ? code.values(code.orElse(value, '{}')) : code.orElse(value, '[]');
  const rest = path.slice(each + 1);
  if (rest.length === 0) return list;
  const entries = found.flatMap((node) => node.sample(20));
  const name = depth === 1 ? 'entry' : `entry${depth}`;
  if (rest.includes(EACH) || nodesAt(entries, rest).some(({ type }) => type === 'array'))
    return code.flatMap(list, name, itemsAt(code, name, rest, entries, depth + 1));
  return code.map(list, name, code.getOrSelf(name, keysOf(rest, entries)));
}
