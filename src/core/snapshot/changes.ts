import type { JsonNode } from '../json/node';
import { type Path, formatPath } from '../json/path';
import { compact } from '../json/print';

/** A value that differs between two copies of an item. A side is absent where that copy lacks the field. */
export interface FieldChange {
  path: string;
  before?: string;
  after?: string;
}

/** The fields that differ, whatever the order of keys. Numbers are compared as they are written. */
export function changedFields(
  before: JsonNode | undefined,
  after: JsonNode | undefined,
  path: Path = [],
): FieldChange[] {
  if (before && after && before.bytes.equals(after.bytes)) return [];
  if (before?.type === 'object' && after?.type === 'object') {
    return [...new Set([...before.keys(), ...after.keys()])].flatMap((key) =>
      changedFields(before.get(key), after.get(key), [...path, key]),
    );
  }
  if (before?.type === 'array' && after?.type === 'array') {
    const [left, right] = [[...before.elements()], [...after.elements()]];
    if (left.length === right.length)
      return left.flatMap((element, index) => changedFields(element, right[index], [...path, index]));
  }
  if (before?.type === 'string' && after?.type === 'string' && before.text === after.text) return [];
  const text = (node: JsonNode | undefined): string | undefined => node && compact(node.bytes).toString();
  return [{ path: formatPath(path), before: text(before), after: text(after) }];
}

/** JSON that is equal for two values exactly when `changedFields` finds no difference. */
export function canonical(node: JsonNode): string {
  if (node.type === 'array') return `[${[...node.elements()].map(canonical).join()}]`;
  if (node.type !== 'object') return node.type === 'string' ? JSON.stringify(node.text) : node.raw;
  const members = node
    .keys()
    .sort()
    .map((key) => `${JSON.stringify(key)}:${canonical(node.get(key) as JsonNode)}`);
  return `{${members.join()}}`;
}

/** The JSON of `node`, with the keys that it shares with `model` in the model's order. */
export function inOrderOf(node: JsonNode, model: JsonNode | undefined): string {
  if (node.type === 'array') {
    const models = [...(model?.elements() ?? [])];
    return `[${[...node.elements()].map((element, index) => inOrderOf(element, models[index])).join()}]`;
  }
  if (node.type !== 'object') return node.raw;
  const keys = new Set([...(model?.keys() ?? []).filter((key) => node.get(key)), ...node.keys()]);
  return `{${[...keys].map((key) => `${JSON.stringify(key)}:${inOrderOf(node.get(key) as JsonNode, model?.get(key))}`).join()}}`;
}
