const TOKEN = /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<(?:[^>"']|"[^"]*"|'[^']*')*>|[^<]+|</g;

/** XML, or the beginning of it, with each element on a line of its own. Only white space between tags changes. */
export function indentedXml(xml: string): string {
  const tokens = xml.match(TOKEN) ?? [];
  const isTag = (token = ''): boolean => /^<(?!!\[)/.test(token);
  const isOpening = (token = ''): boolean => /^<[^/!?]/.test(token) && !token.endsWith('/>');
  const parts: string[] = [];
  let depth = 0;
  let previous = '';
  for (const [index, token] of tokens.entries()) {
    const isBetweenTags =
      token.trim() === '' && isTag(previous) && !(isOpening(previous) && tokens[index + 1]?.startsWith('</'));
    if (isBetweenTags) continue;
    if (token.startsWith('</')) depth = Math.max(0, depth - 1);
    const staysOnLine = !isTag(token) || !isTag(previous) || (token.startsWith('</') && isOpening(previous));
    parts.push(staysOnLine ? token : `\n${'  '.repeat(depth)}${token}`);
    if (isOpening(token)) depth++;
    previous = token;
  }
  return parts.join('');
}
