import { indented, oneLine } from '../json/print';
import { type Encoder, type Format, streaming } from './format';

/** A JSON array that stands `level` deep, with its items indented or one a line. */
export function arrayEncoder(indent: boolean, level = 0): Encoder {
  const margin = '  '.repeat(level);
  const lead = `\n${indent || level > 0 ? `${margin}  ` : ''}`;
  const separator = Buffer.from(`,${lead}`);
  let before = Buffer.from(`[${lead}`);
  return {
    add(items) {
      const parts: Buffer[] = [];
      for (const item of items) {
        parts.push(before, indent ? indented(item, level + 1) : oneLine(item));
        before = separator;
      }
      return Buffer.concat(parts);
    },
    finish: () => Buffer.from(`${before === separator ? `\n${margin}` : '['}]${level === 0 ? '\n' : ''}`),
  };
}

export const json: Format = {
  label: 'JSON',
  extension: 'json',
  ...streaming(arrayEncoder),
};
