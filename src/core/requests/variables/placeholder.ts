import { STEP_PLACEHOLDER } from '../../strategies/templates';

export type VariableKind = 'env' | 'secret';

export interface Variable {
  kind: VariableKind;
  name: string;
}

export interface Placeholder extends Variable {
  /** Written `{{env:NAME|raw}}`: the value goes in with no encoding. */
  raw: boolean;
  start: number;
  end: number;
}

export const PLACEHOLDER = /\{\{ *(env|secret) *: *([\w.-]+) *(\| *raw *)?\}\}/gi;
const BRACED = /(\{\{[^{}]*\}\})/g;

export function findPlaceholders(text: string): Placeholder[] {
  return [...text.matchAll(PLACEHOLDER)].map(({ 0: whole, 1: kind, 2: name, 3: raw, index }) => ({
    kind: kind.toLowerCase() as VariableKind,
    name,
    raw: Boolean(raw),
    start: index,
    end: index + whole.length,
  }));
}

/** `text` with letters in the place of each placeholder, so that its syntax can be read at the same offsets. */
export function blanked(text: string): string {
  const blank = (whole: string): string => 'x'.repeat(whole.length);
  return text.replace(PLACEHOLDER, blank).replace(STEP_PLACEHOLDER, blank);
}

/** Changes the text around each `{{…}}`. */
export function aroundPlaceholders(text: string, change: (literal: string) => string): string {
  return text
    .split(BRACED)
    .map((piece, index) => (index % 2 === 0 ? change(piece) : piece))
    .join('');
}

/** Cuts `text` at its first colon, not counting the one inside a placeholder. */
export function splitAtColon(text: string): [before: string, after: string] | undefined {
  const colon = blanked(text).indexOf(':');
  return colon < 0 ? undefined : [text.slice(0, colon), text.slice(colon + 1)];
}
