import { decodeExtended, decodeMimeWords } from './decode-value';
import type { LinkAttribute } from './link';
import type { ProblemLog } from './problems';
import type { Parameter } from './scan-parameter';

export const ONCE_ONLY = new Set(['anchor', 'media', 'title', 'title*', 'type']);
const NOT_ATTRIBUTES = new Set(['rel', 'anchor']);

/** The target attributes among a link's parameters, in the order sent (RFC 8288, appendix B.2). */
export function readAttributes(parameters: readonly Parameter[], log: ProblemLog): LinkAttribute[] {
  const seen = new Set<string>();
  const replaced = new Set<string>();
  const found: (LinkAttribute & { extended: boolean })[] = [];
  for (const parameter of parameters) {
    if (ONCE_ONLY.has(parameter.name) && seen.has(parameter.name)) {
      log.report('duplicate-parameter', parameter);
      continue;
    }
    seen.add(parameter.name);
    const extended = parameter.name.length > 1 && parameter.name.endsWith('*');
    const name = extended ? parameter.name.slice(0, -1) : parameter.name;
    if (NOT_ATTRIBUTES.has(name)) continue;
    const value = extended
      ? decodeExtended(parameter.value)
      : name === 'title'
        ? decodeMimeWords(parameter.value)
        : parameter.value;
    if (value === undefined) {
      log.report('bad-extended-value', parameter);
      continue;
    }
    if (extended) replaced.add(name);
    found.push({ name, value, extended });
  }
  return found
    .filter(({ name, extended }) => extended || !replaced.has(name))
    .map(({ name, value }) => ({ name, value }));
}
