import { type Header, headerValue } from '../../base/headers';
import { blanked } from './placeholder';

export type BodySyntax = 'json' | 'form' | 'xml' | 'text';

export function bodySyntax(body: string, headers: readonly Header[]): BodySyntax {
  const text = blanked(body);
  const type = headerValue(headers, 'content-type');
  // The text counts for more than its label: curl labels JSON as a form unless it is told otherwise.
  if (/^\s*[[{]/.test(text) || /json/i.test(type ?? '')) return 'json';
  if (/^\s*</.test(text)) return 'xml';
  return type === undefined || /urlencoded/i.test(type) ? 'form' : 'text';
}

export function percentEncoded(value: string): string {
  return encodeURIComponent(value.toWellFormed());
}

/** Slashes and escapes stay, because both `owner/name` and `group%2Fproject` are meant as they are. */
export function pathEncoded(value: string): string {
  return value.replace(/%(?![\da-f]{2})|[?#\s]/gi, percentEncoded);
}

export function jsonEscaped(value: string): string {
  return JSON.stringify(value).slice(1, -1);
}

export function xmlEscaped(value: string): string {
  return value.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function asItIs(value: string): string {
  return value;
}
