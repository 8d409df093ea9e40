import { folded } from '../base/names';
import { shortened } from '../base/wording';
import type { JsonNode } from '../json/node';

const MESSAGE_KEYS = [
  'detail',
  'message',
  'errordescription',
  'errormessage',
  'errormessages',
  'errorsummary',
  'errmsg',
  'error',
  'errors',
  'msg',
  'title',
  'reason',
  'description',
  'faultstring',
  'fault',
  'text',
];

/** What an error body says, in the server's words. */
export function errorText(node: JsonNode | undefined, depth = 0): string | undefined {
  if (!node || node.isEmpty || depth > 3) return undefined;
  if (node.type === 'string') return node.text.replace(/\s+/g, ' ').trim();
  if (node.type === 'array') return errorText(node.sample(1)[0], depth + 1);
  const keys = node.keys();
  for (const wanted of MESSAGE_KEYS) {
    const key = keys.find((name) => folded(name) === wanted);
    const text = key === undefined ? undefined : errorText(node.get(key), depth + 1);
    if (text) return text;
  }
  return undefined;
}

/**
 * The error that a body reports although its status was a success. Beside items, only a plain `ok: false` counts;
 * a list of errors then describes a partial result.
 */
export function errorInside(root: JsonNode | undefined, hasItems: boolean): string | undefined {
  if (root?.type !== 'object') return undefined;
  const failed = root.keys().find((key) => {
    const value = root.get(key);
    if (/^(ok|success|succeeded|successful)$/i.test(key)) return value?.raw === 'false';
    if (hasItems || !value) return false;
    if (/^@?(status|result|stat)$/i.test(key)) return /^"(error|fail(ed|ure)?)"$/i.test(value.raw);
    if (/^(status_?code|code|status)$/i.test(key)) return /^"?[45]\d\d"?$/.test(value.raw);
    return (
      /^(errors?|error_?(code|message)|errcode|fault)$/i.test(key) &&
      !value.isEmpty &&
      !/^(false|"?0"?|"(ok|none|success)")$/i.test(value.raw)
    );
  });
  if (failed === undefined) return undefined;
  return errorText(root) ?? `\`${failed}\` is ${shortened(root.get(failed)?.raw ?? '', 2000)}`;
}
