import { folded } from '../base/names';
import type { JsonNode } from '../json/node';
import { type Path, valueAt } from '../json/path';

const OUTCOME = /(status|code|success|succeeded)$|^(stat|ok|result|ret|err(or|no)?)$/;

/** What stands on the way to the list at `path`, from the root on, as far as it is there. */
export function holdersOf(root: JsonNode, path: Path): JsonNode[] {
  return [...path.keys()].flatMap((depth) => valueAt(root, path.slice(0, depth)) ?? []);
}

/**
 * The fields on the way to the list at `path`, and near the top also the values that tell how the request went.
 * Undefined where that way is broken. A response whose outline has nothing that another's lacks is of the same kind.
 */
export function outlineOf(root: JsonNode, path: Path, isXml: boolean): string[] | undefined {
  const holders = holdersOf(root, path);
  const isBareElement = ({ type, text }: JsonNode): boolean => isXml && type === 'string' && !text.trim();
  if (!holders.every((node) => node.type === 'object' || isBareElement(node))) return undefined;
  const top = holders.at(Number(isXml)) ?? root;
  const beside = [...top.members()].flatMap(([key, node]) => (key === path[Number(isXml)] ? [] : node));
  const outcomes = [top, ...beside]
    .flatMap((node) => (node.type === 'object' ? [...node.members()] : []))
    .filter(([key, value]) => !value.isContainer && OUTCOME.test(folded(key)));
  return [
    ...holders.flatMap((node, depth) => node.keys().map((key) => `${depth} ${key}`)),
    ...outcomes.map(([key, value]) => `${key}=${value.raw}`),
  ];
}
