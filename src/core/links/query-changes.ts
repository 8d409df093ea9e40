import { type Parameter, parametersOf, parseParameters } from '../base/query';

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
  const unpaired = new Map<string, Parameter[]>();
  for (const parameter of parametersOf(fromUrl).reverse()) {
    const values = unpaired.get(parameter.name) ?? [];
    values.push(parameter);
    unpaired.set(parameter.name, values);
  }
  const changes = parametersOf(toUrl).map((after) => compare(unpaired.get(after.name)?.pop(), after));
  for (const { name } of parametersOf(fromUrl)) {
    const dropped = unpaired.get(name)?.pop();
    if (dropped) changes.push({ name, change: 'removed', from: dropped.value });
  }
  return changes;
}

function compare(before: Parameter | undefined, after: Parameter): QueryChange {
  const { name, value: to } = after;
  const decoded = readableBase64(to);
  const shown = decoded === undefined ? { to } : { to, decoded };
  if (!before) return { name, change: 'added', ...shown };
  // A "+" may be a space or part of a cursor, so it is shown as sent and compared both ways.
  const same = before.value === to || asFormValue(before) === asFormValue(after);
  return { name, change: same ? 'same' : 'changed', from: before.value, ...shown };
}

function asFormValue({ raw }: Parameter): string {
  return parseParameters(raw.replaceAll('+', ' '))[0].value;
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
