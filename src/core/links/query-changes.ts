import { splitUrl } from './resolve';

export interface QueryChange {
  name: string;
  change: 'same' | 'changed' | 'added' | 'removed';
  /** Percent-decoded, for display. */
  from?: string;
  to?: string;
  /** The text of a base64 or base64url value, only where it is really readable. */
  decoded?: string;
}

/**
 * How the query of a link differs from its page's: the link's parameters in order, then those it dropped. The
 * values of a repeated name are paired by position.
 */
export function queryChanges(fromUrl: string, toUrl: string): QueryChange[] {
  // Reversed, so that each name's earliest value can be popped.
  const unpaired = new Map<string, string[]>();
  for (const [name, value] of parameters(fromUrl).reverse()) {
    const values = unpaired.get(name) ?? [];
    values.push(value);
    unpaired.set(name, values);
  }
  const changes = parameters(toUrl).map(([name, value]) => compare(name, unpaired.get(name)?.pop(), value));
  for (const [name] of parameters(fromUrl)) {
    const value = unpaired.get(name)?.pop();
    if (value !== undefined) changes.push({ name, change: 'removed', from: percentDecode(value) });
  }
  return changes;
}

function compare(name: string, before: string | undefined, after: string): QueryChange {
  const to = percentDecode(after);
  const decoded = readableBase64(to);
  const shown = decoded === undefined ? { to } : { to, decoded };
  if (before === undefined) return { name, change: 'added', ...shown };
  const from = percentDecode(before);
  // A "+" may be a space or part of a cursor, so it is shown as sent and compared both ways.
  const same =
    from === to || percentDecode(before.replaceAll('+', ' ')) === percentDecode(after.replaceAll('+', ' '));
  return { name, change: same ? 'same' : 'changed', from, ...shown };
}

/** Decoded names, with values as sent. */
function parameters(url: string): [string, string][] {
  const pairs = splitUrl(url).query.slice(1).split('&').filter(Boolean);
  return pairs.map((pair) => {
    const [name] = pair.split('=', 1);
    return [percentDecode(name), pair.slice(name.length + 1)];
  });
}

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Many plain words and numbers are valid base64 too, so the text has to look like something a server wrote. */
function readableBase64(value: string): string | undefined {
  if (!/^[\w+/-]{2,}={0,2}$/.test(value) || /^(?:\d+|[a-z_-]+)$/.test(value)) return undefined;
  const standard = value.replaceAll('-', '+').replaceAll('_', '/');
  let text: string;
  try {
    const binary = atob(standard);
    if (!btoa(binary).startsWith(standard)) return undefined;
    text = new TextDecoder('utf-8', { fatal: true }).decode(
      Uint8Array.from(binary, (char) => char.charCodeAt(0)),
    );
  } catch {
    return undefined;
  }
  if (/[\p{C}]/u.test(text)) return undefined;
  if (value.length < 12 && !value.endsWith('='))
    return /^(?:\d{2,}|[a-z_]+[=:]\w+|\{".*\}|\[\d+\])$/i.test(text) ? text : undefined;
  const ordinary = text.replace(/[^\w\s=:,.&/{}[\]"|+?#@%-]/g, '');
  return ordinary.length >= text.length * 0.75 ? text : undefined;
}
