import { type Header, headerValue } from '../../base/headers';
import { fileFault } from '../file-fault';
import type { Line } from './outline';

/** The body that the lines after the headers stand for; empty when there is none. */
export function bodyOf(
  lines: readonly Line[],
  headers: readonly Header[],
  graphql: boolean,
  fileName: string,
): string {
  const included = lines.find(({ text }) => /^<(@\w*)?\s+\S/.test(text));
  if (included) {
    throw fileFault(
      fileName,
      included.index + 1,
      'The body comes from a file ("< file"), which Pagewalk does not read. Put its text here instead.',
    );
  }
  let text = lines
    .map((line) => line.text)
    .join('\n')
    .replace(/^\s*\n/, '')
    .trimEnd();
  const type = headerValue(headers, 'content-type') ?? '';
  if (graphql) return graphqlBody(text);
  // A comment after a value is no JSON, and the file's own tools take it out.
  if (/^\s*[[{]/.test(text))
    text = text.replace(
      /("(?:[^"\\\n]|\\.)*")|[ \t]*(?:(?<!:)\/\/.*|\/\*[^]*?\*\/)/g,
      (_, string?: string) => string ?? '',
    );
  if (/urlencoded/i.test(type))
    return text
      .split('\n')
      .map((line) => line.trim())
      .join('');
  if (/multipart/i.test(type)) return text.replaceAll('\n', '\r\n');
  return text && /ndjson/i.test(type) ? `${text}\n` : text;
}

/** A query, and after a blank line its variables, which stay text so that their numbers stay exact. */
function graphqlBody(text: string): string {
  const split = text.search(/\n[ \t]*\n[ \t]*\{\s*["}]/);
  const query = JSON.stringify((split < 0 ? text : text.slice(0, split)).trim());
  return `{"query":${query},"variables":${split < 0 ? '{}' : text.slice(split).trim()}}`;
}
