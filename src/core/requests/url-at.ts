const URL_START = /https?:\/\//gi;
const CLOSERS: Readonly<Record<string, string | undefined>> = { '(': ')', '[': ']', '{': '}' };

/** The http(s) URL that the cursor is in or just behind, without the text that only surrounds it. */
export function urlAt(lineText: string, column: number): string | undefined {
  let end = 0;
  for (const { index } of lineText.matchAll(URL_START)) {
    // A URL in the query of another is part of that one.
    if (index < end) continue;
    if (index > column) break;
    const url = urlFrom(lineText, index);
    end = index + url.length;
    if (column <= end && !url.endsWith('://')) return url;
  }
  return undefined;
}

function urlFrom(line: string, start: number): string {
  const quote = /['"`]/.exec(line.charAt(start - 1))?.[0];
  const open: string[] = [];
  let end = start;
  for (; end < line.length; end++) {
    const character = line[end];
    const closer = CLOSERS[character];
    if (/[\s"`<>\\“”‘’，。、（）]/.test(character) || character === quote) break;
    if (closer) open.push(closer);
    // Brackets that the URL opened are its own, as in `page[size]`. Any other closes a link or an aside.
    else if (')]}'.includes(character) && open.pop() !== character) break;
  }
  if ((quote && line[end] === quote) || (line[start - 1] === '<' && line[end] === '>'))
    return line.slice(start, end);
  const apostrophes = line.slice(start, end).split("'").length - 1;
  while (/[.,;:!?*|]/.test(line[end - 1]) || (line[end - 1] === "'" && apostrophes % 2 === 1)) end--;
  return line.slice(start, end);
}
