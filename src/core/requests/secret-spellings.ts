const HTML_NAMES: Readonly<Record<string, string>> = {
  '&': 'amp',
  '<': 'lt',
  '>': 'gt',
  '"': 'quot',
  "'": 'apos',
};

/** Matches each of `values` however a server has escaped it, the longest first. */
export function anySpellingOf(values: string[]): RegExp | undefined {
  const patterns = values
    .sort((a, b) => b.length - a.length)
    .map((value) => value.replace(/[^a-zA-Z\d]/gu, spellingsOf));
  return patterns.length > 0 ? new RegExp(patterns.join('|'), 'g') : undefined;
}

/** Encoders disagree on which characters they escape, so each character is matched in every spelling by itself. */
function spellingsOf(character: string): string {
  const hex = (number: number, digits: number): string =>
    number
      .toString(16)
      .padStart(digits, '0')
      .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const point = character.codePointAt(0) ?? 0;
  const escapes = [
    character.replace(/./gs, (unit) => `\\\\u${hex(unit.charCodeAt(0), 4)}`),
    `&(?:(?:#|%23)(?:0*${point}|x0*${hex(point, 1)})${character in HTML_NAMES ? `|${HTML_NAMES[character]}` : ''});`,
  ];
  const percent = [...Buffer.from(character)].map((byte) => `%(?:25)?${hex(byte, 2)}`).join('');
  // A form writes a space as "+", and a server may read "+" as a space.
  const plain = `(?:${percent}|${/[ +]/.test(character) ? '[ +]' : literal(character)})`;
  const short = character === '/' ? '/' : /^"\\(.)"$/.exec(JSON.stringify(character))?.[1];
  if (short) escapes.push(`\\\\${short === character ? plain : short}`);
  // Escaped text may in turn stand in a query.
  const inQuery = (escape: string): string =>
    escape.replace(/^\\\\/, '(?:\\\\|%5[cC])').replace(/^&/, '(?:&|%26)');
  return `(?:${[...escapes.map(inQuery), plain].join('|')})`;
}
