const WIDTH = 80;

export function indented(lines: readonly string[], indent: string): string {
  return lines.join('\n').replace(/^(?=.)/gm, indent);
}

/** `values` between brackets: on one line if they fit, and otherwise one a line. */
export function bracketed(
  open: string,
  values: readonly string[],
  close: string,
  indent: string,
  width = WIDTH,
): string {
  const line = values.join(', ');
  if (values.length > 0 && line.length <= width && !line.includes('\n')) return open + line + close;
  const lines = values.map((value) => `${value},`);
  return [open.trim(), ...(lines.length > 0 ? ['\n', indented(lines, indent), '\n'] : []), close.trim()].join(
    '',
  );
}

/** Leaves only printable ASCII, so that no text can end a line, a comment or a string, or hide from a reader. */
export function escaped(text: string, escapeAstral: (point: number) => string): string {
  const short: Record<string, string | undefined> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };
  return text.replace(/[^ -~]|\\/gu, (character) => {
    const point = character.codePointAt(0) ?? 0;
    return (
      short[character] ?? (point > 0xffff ? escapeAstral(point) : `\\u${point.toString(16).padStart(4, '0')}`)
    );
  });
}

/** The definitions that `code` calls, and those that they call in turn. */
export function calledBy(code: string, definitions: Readonly<Record<string, string>>): string[] {
  const called = new Set([code]);
  for (const caller of called) {
    for (const [name, definition] of Object.entries(definitions))
      if (new RegExp(String.raw`(?<![\w.])${name}\(`).test(caller)) called.add(definition);
  }
  return [...called].slice(1);
}
