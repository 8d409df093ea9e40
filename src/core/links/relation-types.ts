import { PAGING_RELATIONS, sameRelation } from './followable';
import type { ProblemLog } from './problems';
import type { Parameter } from './scan-parameter';
import type { LinkValue } from './split';

const NAME = /^[a-z][a-z\d.-]*$/;
const URI = /^[a-z][a-z\d+.-]*:[^"<>]+$/;

/** Each type repeats the link's target and attributes, so without a limit the output could be quadratic. */
const MAX_TYPES = 64;

/** The distinct relation types of a link-value, in lower case. The first `rel` wins. */
export function readRelationTypes(value: LinkValue, log: ProblemLog): string[] {
  const [rel, ...ignored] = value.parameters.filter(({ name }) => name === 'rel');
  const types = rel ? splitTypes(rel, log) : [];
  const isNext = types.some((type) => sameRelation(type, 'next'));
  for (const parameter of ignored) {
    log.report('duplicate-rel', parameter);
    if (!isNext && /next/i.test(parameter.value)) log.unreadable = true;
  }
  if (types.length === 0) {
    log.report('missing-rel', value);
    // A link with only a `rev` is an old way to point back, and hides no next link unless it says "prev".
    const rev = value.parameters.find(({ name }) => name === 'rev');
    log.unreadable ||= !rev || /prev|next/i.test(rev.value);
  }
  if (types.length <= MAX_TYPES) return types;
  log.report('too-many-relations', rel);
  return types.filter(
    (type, index) => index < MAX_TYPES || PAGING_RELATIONS.some((paging) => sameRelation(type, paging)),
  );
}

export function isRelationType(type: string): boolean {
  return NAME.test(type) || URI.test(type);
}

function splitTypes(rel: Parameter, log: ProblemLog): string[] {
  const types = new Set<string>();
  for (const word of rel.value.toLowerCase().split(/\s+/)) {
    // A URI may hold commas and semicolons of its own.
    const parts = URI.test(word) ? [word] : word.split(/[,;|]/);
    if (parts.length > 1) log.report('rel-separator', rel);
    for (const part of parts) {
      if (part) types.add(isRelationType(part) ? part : repairType(part, rel, log));
    }
  }
  types.delete('');
  return [...types];
}

function repairType(type: string, rel: Parameter, log: ProblemLog): string {
  log.report('invalid-rel', rel);
  const bare = /[\p{L}\d](?:.*[\p{L}\d])?/u.exec(type.replaceAll('%22', ''))?.[0] ?? '';
  if (bare.includes('next') && !sameRelation(bare, 'next')) log.unreadable = true;
  return bare;
}
