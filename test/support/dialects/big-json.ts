/** JSON text in which a bigint stands as a bare number. */
export function toJson(value: unknown): string {
  const text = JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `bigint:${part}` : part));
  return text.replace(/"bigint:(\d+)"/g, '$1');
}

/** Reads integers of 16 digits or more as bigints, so that a rounded one can be told from the original. */
export function fromJson(text: string): unknown {
  const marked = text.replace(/"(?:[^"\\]|\\.)*"|(?<![\d.])\d{16,}(?![\d.eE])/g, (token) =>
    token.startsWith('"') ? token : `"bigint:${token}"`,
  );
  return JSON.parse(marked, (_, part) =>
    typeof part === 'string' && part.startsWith('bigint:') ? BigInt(part.slice(7)) : part,
  );
}
