import type { Link } from './link';

const REGISTRY = 'http://www.iana.org/assignments/relation/';
const DUBLIN_CORE: ReadonlyMap<string, string> = new Map([
  ['title', 'http://purl.org/dc/terms/title'],
  ['type', 'http://purl.org/dc/terms/format'],
  ['hreflang', 'http://purl.org/dc/terms/language'],
]);

/** Other ways to write a list of links. Names come from the server, so they are collected in maps and never assigned. */
export const notations = {
  keyed: { label: 'JSON keyed by relation', of: keyed },
  linkset: { label: 'Link set (RFC 9264)', of: linkset },
  rdf: { label: 'RDF/JSON', of: rdf },
} as const;

export type Notation = keyof typeof notations;

export function inNotation(notation: Notation, links: readonly Link[]): string {
  const plain = (_key: string, value: unknown): unknown =>
    value instanceof Map ? Object.fromEntries(value) : value;
  return `${JSON.stringify(notations[notation].of(links), plain, 2)}\n`;
}

/** `links["next"]["url"]`. Of several links with one relation, the first that is about the page is given. */
function keyed(links: readonly Link[]): unknown {
  const byRelation = new Map<string, unknown>();
  for (const { rel, target, attributes } of links.filter(({ anchoredElsewhere }) => !anchoredElsewhere)) {
    const entry = new Map([
      ['url', target],
      ['rel', rel],
    ]);
    for (const { name, value } of attributes) if (!entry.has(name)) entry.set(name, value);
    if (!byRelation.has(rel)) byRelation.set(rel, entry);
  }
  return byRelation;
}

function linkset(links: readonly Link[]): unknown {
  const contexts = new Map<string, Map<string, unknown[]>>();
  for (const { rel, target, context, attributes } of links) {
    const entry = new Map<string, string | unknown[]>([['href', target]]);
    for (const { name, value, language } of attributes) {
      if (language) entry.set(`${name}*`, [...(entry.get(`${name}*`) ?? []), { value, language }]);
      else if (/^(title|type|media)$/.test(name)) entry.set(name, value);
      else if (name !== 'href') entry.set(name, [...(entry.get(name) ?? []), value]);
    }
    append(contexts, context, rel === 'anchor' ? REGISTRY + rel : rel, entry);
  }
  return {
    linkset: [...contexts].map(
      ([anchor, relations]) =>
        new Map<string, unknown>([...(anchor ? [['anchor', anchor] as const] : []), ...relations]),
    ),
  };
}

function rdf(links: readonly Link[]): unknown {
  const subjects = new Map<string, Map<string, unknown[]>>();
  const stated = new Set<string>();
  const state = (subject: string, predicate: string, type: 'uri' | 'literal', value: string): void => {
    const triple = JSON.stringify([subject, predicate, type, value]);
    if (!stated.has(triple)) append(subjects, subject, predicate, { type, value });
    stated.add(triple);
  };
  const expanded = (rel: string): string => (rel.includes(':') ? rel : REGISTRY + rel);
  for (const { rel, target, context, attributes } of links) {
    // Without a base the page has no name, which RDF writes as a blank node.
    state(context || '_:page', expanded(rel), 'uri', target);
    for (const { name, value } of attributes) {
      const predicate = DUBLIN_CORE.get(name);
      if (predicate) state(target, predicate, 'literal', value);
    }
  }
  return subjects;
}

function append(
  groups: Map<string, Map<string, unknown[]>>,
  outer: string,
  inner: string,
  value: unknown,
): void {
  const group = groups.get(outer) ?? new Map<string, unknown[]>();
  const values = group.get(inner) ?? [];
  values.push(value);
  groups.set(outer, group.set(inner, values));
}
