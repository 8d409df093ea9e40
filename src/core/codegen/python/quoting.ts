import { escaped } from '../layout';
import type { Encoding, Part } from '../request/slots';

/** These stand inside f-strings, where Python before 3.12 allows neither a backslash nor the outer quote. */
const ENCODE: Record<Encoding, (value: string) => string> = {
  none: (value) => value,
  percent: (value) => `quote(${value}, safe='')`,
  path: (value) => `quote(${value}, safe='/%:@')`,
  json: (value) => `json.dumps(${value})[1:-1]`,
  xml: (value) => `html.escape(${value})`,
};

function ascii(text: string): string {
  return escaped(text, (point) => `\\U${point.toString(16).padStart(8, '0')}`);
}

export function text(...parts: Part[]): string {
  const [only] = parts;
  const quoted = (literal: string): string => ascii(literal).replaceAll('"', '\\"');
  if (parts.every((part) => typeof part === 'string')) return `"${quoted(parts.join(''))}"`;
  if (parts.length === 1 && typeof only !== 'string') return ENCODE[only.encoding ?? 'none'](only.code);
  const pieces = parts.map((part) =>
    typeof part === 'string'
      ? quoted(part).replace(/[{}]/g, '$&$&')
      : `{${ENCODE[part.encoding ?? 'none'](part.code)}}`,
  );
  return `f"${pieces.join('')}"`;
}

export function comment(words: string): string {
  return `# ${ascii(words)}`.trimEnd();
}
