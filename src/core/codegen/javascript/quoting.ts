import type { Keys } from '../language';
import { escaped } from '../layout';
import type { Encoding, Part } from '../request/slots';

const IDENTIFIER = /^[a-z_$][\w$]*$/i;

const ENCODE: Record<Encoding, (value: string) => string> = {
  none: (value) => value,
  percent: (value) => `encodeURIComponent(${value})`,
  path: (value) => String.raw`${value}.replace(/[?#\s]/g, encodeURIComponent)`,
  json: (value) => `JSON.stringify(${value}).slice(1, -1)`,
  xml: (value) => `escapeXml(${value})`,
};

function ascii(text: string): string {
  return escaped(text, (point) => `\\u{${point.toString(16)}}`);
}

export function text(...parts: Part[]): string {
  const [only] = parts;
  if (parts.every((part) => typeof part === 'string'))
    return `'${ascii(parts.join('')).replaceAll("'", "\\'")}'`;
  if (parts.length === 1 && typeof only !== 'string') return ENCODE[only.encoding ?? 'none'](only.code);
  const pieces = parts.map((part) =>
    typeof part === 'string'
      ? ascii(part).replace(/`|\$(?=\{)/g, '\\$&')
      : `\${${ENCODE[part.encoding ?? 'none'](part.code)}}`,
  );
  return `\`${pieces.join('')}\``;
}

/** The end of a block comment is broken up too, so that the script can be commented out. */
export function comment(words: string): string {
  return `// ${ascii(words).replaceAll('*/', '*\\/')}`.trimEnd();
}

/** Takes the key as code. Written plainly, `__proto__` would set the prototype. */
export function entry(key: string, value: string): string {
  if (!key.startsWith("'") || key === "'__proto__'") return `[${key}]: ${value}`;
  const name = key.slice(1, -1);
  if (!IDENTIFIER.test(name)) return `${key}: ${value}`;
  return name === value && !/^(null|true|false)$/.test(name) ? name : `${name}: ${value}`;
}

/** `isOptional` says for each key whether what stands before it may be missing. */
export function access(value: string, keys: Keys, isOptional: (index: number) => boolean): string {
  const steps = keys.map((key, index) => {
    const dot = isOptional(index) ? '?.' : '.';
    if (typeof key === 'string' && IDENTIFIER.test(key)) return dot + key;
    if (typeof key === 'number' && key < 0) return `${dot}at(${key})`;
    return `${isOptional(index) ? dot : ''}[${typeof key === 'number' ? key : text(key)}]`;
  });
  return value + steps.join('');
}
