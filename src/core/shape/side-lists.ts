import { folded } from '../base/names';
import type { JsonNode } from '../json/node';
import { type Path, formatPath, valueAt } from '../json/path';
import { words } from './vocabulary';

/** The paths of the lists of records that stand next to the items and could as well be items themselves. */
export function sideLists(root: JsonNode, items: Path): string[] {
  if (typeof items.at(-1) !== 'string') return [];
  const above = items.slice(0, -1);
  const holder = valueAt(root, above);
  return (holder?.keys() ?? [])
    .slice(0, 50)
    .filter((key) => key !== items.at(-1))
    .filter((key) => ![words.beside, words.neverList, words.envelope].some((kind) => kind.test(folded(key))))
    .filter((key) => {
      const list = holder?.get(key);
      return list?.type === 'array' && list.sample(1).at(0)?.type === 'object';
    })
    .map((key) => formatPath([...above, key]));
}
