import { folded } from '../base/names';
import type { JsonNode } from '../json/node';
import { type Path, valueAt } from '../json/path';

const OUTCOME = /^(status(code)?|stat|code|ok|success|result|ret|err(or|no|code)?|msg|message)$/;

/**
 * The fields on the way to the list at `path`, and at the top also the values that tell how the request went. Undefined
 * where that way is broken. A response whose outline has nothing that another's lacks is of the same kind.
 */
export function outlineOf(root: JsonNode, path: Path, isXml: boolean): string[] | undefined {
  const outline: string[] = [];
  for (const depth of path.keys()) {
    const node = valueAt(root, path.slice(0, depth));
    const isBareElement = isXml && node?.raw === '""';
    if (!node || (node.type !== 'object' && !isBareElement)) return undefined;
    for (const [key, value] of node.members()) {
      const tellsOutcome = depth === Number(isXml) && !value.isContainer && OUTCOME.test(folded(key));
      outline.push(`${depth} ${key} ${tellsOutcome ? value.raw : ''}`);
    }
  }
  return outline;
}
