import { createHash } from 'node:crypto';

const PEOPLE = ['Ines', 'Kofi', 'Lena', 'Mateo', 'Noor', 'Otto', 'Priya'];
const TOPICS = ['Harbour', 'Juniper', 'Kestrel', 'Lantern', 'Meadow'];

/** Rows made from the numbers 1 to `count`. */
export function times<Row>(count: number, make: (n: number) => Row): Row[] {
  return Array.from({ length: count }, (_, index) => make(index + 1));
}

export const person = (n: number): string => PEOPLE[n % PEOPLE.length];
export const email = (n: number): string => `${person(n).toLowerCase()}${n}@example.com`;
export const title = (n: number): string => `${TOPICS[n % TOPICS.length]} ${n}`;
export const slug = (n: number): string => title(n).toLowerCase().replace(' ', '-');
export const epoch = (n: number): number => 1_709_251_200 + n * 3600;
export const date = (n: number): string => new Date(epoch(n) * 1000).toISOString().replace('.000', '');

export function hex(n: number, length = 16): string {
  return createHash('sha256').update(String(n)).digest('hex').slice(0, length);
}

export function uuid(n: number): string {
  return hex(n, 32).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** A cursor that survives only if it is encoded exactly once. */
export function opaque(n: number): string {
  return `${hex(n, 6)}+Qx/${hex(-n, 6)}&k==`;
}
