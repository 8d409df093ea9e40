import { isSecretName } from '../base/secret-names';
import type { JsonNode } from '../json/node';

/** A shorter value of a header or a cookie is more likely a setting than a credential. */
export const MIN_HEADER_VALUE = 8;

interface Named {
  name: string;
  value: string;
}

/** Every string and long number of a JSON body. What stands inside a field of credentials goes by that field's name. */
export function fieldsIn(root: JsonNode): Named[] {
  const found: Named[] = [];
  const pending: [name: string, node: JsonNode][] = [['', root]];
  for (const [name, node] of pending) {
    const isLongNumber = node.type === 'number' && node.raw.length >= MIN_HEADER_VALUE;
    if (node.type === 'string' || isLongNumber) found.push({ name, value: node.text });
    if (node.type === 'string') for (const argument of quotedIn(node.text)) found.push(argument);
    if (node.type === 'array') for (const element of node.elements()) pending.push([name, element]);
    for (const [key, value] of node.members())
      pending.push([isSecretName(name) && /^(value|data|key)$/i.test(key) ? name : key, value]);
  }
  return found;
}

/** The named values in text: `name: "value"` in GraphQL, `name="value"` and `<name>value</name>` in XML. */
export function quotedIn(text: string): Named[] {
  return [...text.matchAll(/\b([\w-]{1,64})(?:"?\s*[:=]\s*(?:"([^"]*)"|'([^']*)')|>([^<]+)<\/)/g)].map(
    ([, name, double, single, element]) => ({
      name,
      value: double ?? single ?? element.trim().replaceAll('&amp;', '&'),
    }),
  );
}

/** A header's value, less its scheme, and the pieces of it that a server may quote alone. */
export function credentialParts(name: string, value: string): { sure: string[]; possible: string[] } {
  if (/^cookie$/i.test(name)) {
    const values = value.split(';').map((pair) => pair.slice(pair.indexOf('=') + 1).trim());
    return { sure: [value, ...values.filter((part) => part.length >= MIN_HEADER_VALUE)], possible: [] };
  }
  const [, scheme, token] = /^([a-z-]+) +(\S.*)$/i.exec(value) ?? ['', '', value];
  if (!/^basic$/i.test(scheme)) {
    const fields = [...token.matchAll(/(?:^|[\s,;])([\w-]+)="?([^\s",;]+)/g)];
    return {
      sure: [token, ...fields.flatMap(([, key, part]) => (isSecretName(key) ? part : []))],
      possible: [],
    };
  }
  const [user, ...password] = Buffer.from(token, 'base64').toString().split(':');
  // Some APIs take the key as the user name, with no password or a dummy one.
  return { sure: [token, password.join(':'), password.join(':').length < 2 ? user : ''], possible: [user] };
}
