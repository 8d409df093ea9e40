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
    if (node.type === 'string') for (const argument of secretsIn(node.text)) found.push(argument);
    if (node.type === 'array') for (const element of node.elements()) pending.push([name, element]);
    for (const [key, value] of node.members())
      pending.push([isSecretName(name) && /^(value|data|key)$/i.test(key) ? name : key, value]);
  }
  return found;
}

/** In each, the groups are what comes before the name, the name, what stands between, and the value. */
const NAMED_VALUES = [
  // A multipart field.
  /(\bname=")([\w-]{1,64})("[^\r\n]*\r?\n(?:[^\r\n]+\r?\n){0,4}\r?\n)([^\r\n]+)/g,
  // An XML element.
  /(<(?:[\w.-]{1,64}:)?)([\w-]{1,64})((?:\s[^<>]*)?(?<!\/)>\s*<!\[CDATA\[)([^]*?)(?=\]\]>)/g,
  /(<(?:[\w.-]{1,64}:)?)([\w-]{1,64})((?:\s[^<>]*)?(?<!\/)>\s*)([^<\s](?:[^<]*[^<\s])?)(?=\s*<\/)/g,
  // A GraphQL argument or default, an XML attribute, or JSON inside text.
  /()\b([\w-]{1,64})("?\s*(?::\s*\w+!?\s*=|[:=])\s*"(?:"")?)((?:[^"\\]|\\.)+)(?=")/g,
  /()\b([\w-]{1,64})("?\s*[:=]\s*')([^']+)(?=')/g,
];

/** `text` with each value that is named as a secret passed through `replace`. */
export function replaceSecretsIn(
  text: string,
  replace: (name: string, value: string) => string,
  isSecret = isSecretName,
): string {
  return NAMED_VALUES.reduce(
    (result, pattern) =>
      result.replace(pattern, (whole, lead: string, name: string, between: string, value: string) =>
        isSecret(name) ? lead + name + between + replace(name, value) : whole,
      ),
    text,
  );
}

export function secretsIn(text: string): Named[] {
  const found: Named[] = [];
  replaceSecretsIn(text, (name, value) => {
    found.push({ name, value }, { name, value: value.replaceAll('&amp;', '&') });
    return value;
  });
  return found;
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

/** What may be a secret in the text around placeholders, as in `SECRET:{{body:cursor}}`. A plain word is a label. */
export function textsBeside(value: string): string[] {
  const runs = value.replace(/\{\{[^{}]*\}\}/g, ' ').match(/[^\s:;,]{8,}/g) ?? [];
  return runs.filter((run) => !/^[a-z_-]+[=/]?$/.test(run));
}
