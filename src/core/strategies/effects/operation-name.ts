import { folded, wordsOf } from '../../base/names';
import type { PageRequest } from '../../base/page-request';
import { decoded } from '../../base/query';
import { sentValues } from '../sent-values';

/** What a name or a statement says that a request does. `evidence` is the word that says so. */
export interface Effect {
  kind: 'read' | 'write';
  evidence: string;
}

const READS =
  /^(search|query|list|find|filter|select|scan|scroll|fetch|get|read|lookup|browse|describe|retrieve|enumerate)$/;
/** Verbs and nothing else, so they count at the end of a name too, as in `list_add`. */
const ALWAYS_WRITES =
  /^(create|add|insert|upsert|save|delete|remove|destroy|purge|send|submit|generate|append|modify|replace|cancel|revoke|consume|dequeue|enqueue|allocate|acquire|approve|reject|assign|unassign|subscribe|unsubscribe|acknowledge|activate|deactivate|enable|disable|erase|prune|rename|restore|reindex|increment|decrement|mutate|register|publish|truncate)$/;
/** Nouns as well, as in `getLastUpdate`, so they count only where they lead. */
const WRITES_IN_FRONT =
  /^(update|import|upload|archive|set|put|patch|write|edit|change|clear|drop|move|copy|clone|merge|mark|reset|claim|reserve|lease|receive|pop|push|ack|mint|trigger|invite|refund|pay|store|close)$/;
/** Words that come before the verb. */
const MODIFIER = /^(batch|bulk|multi|mass|admin|async|do|eth|transact)$/;

const RPC_FIELD = /^(method|action|operation(name)?|op|cmd|command|call|(ws)?function)$/;
const RPC_HEADER = /^(xamztarget|soapaction|x(http)?method(override)?)$/;
const XML_OPERATION = [/<methodName>\s*([^<\s]+)/, /<(?:[\w.-]+:)?Body\b[^>]*>\s*<(?:[\w.-]+:)?([\w.-]+)/];

/** What the names of the request's operation say: its last path segment, and any RPC method. */
export function effectsOfNames(request: PageRequest): Effect[] {
  const segments = new URL(request.url).pathname.split('/').filter(Boolean).map(decoded);
  // `/orders/delete/17` deletes, but `/list/17` names one list.
  const beforeId = /^[\da-f-]*\d[\da-f-]*$/i.test(segments.at(-1) ?? '')
    ? effectOf(segments.at(-2))
    : undefined;
  const effects = [segments.at(-1), ...rpcMethodsOf(request)].flatMap((name) => effectOf(name) ?? []);
  return beforeId?.kind === 'write' ? [beforeId, ...effects] : effects;
}

function rpcMethodsOf(request: PageRequest): string[] {
  const { headers, body = '' } = request;
  // Deeper in a body, an `op` or an `action` belongs to a filter.
  const inFields = sentValues(request).filter(
    ({ param, in: place }) =>
      place !== 'header' &&
      place !== 'variable' &&
      RPC_FIELD.test(folded(param.replace(/^(\[\d+\]\.|params\.)/, ''))),
  );
  const inHeaders = headers.flatMap(({ name, value }) =>
    RPC_HEADER.test(folded(name))
      ? value
      : (/^content-type$/i.test(name) && /\baction=([^;]+)/.exec(value)?.[1]) || [],
  );
  const inXml = /^\s*</.test(body) ? XML_OPERATION.flatMap((pattern) => pattern.exec(body)?.[1] ?? []) : [];
  return [...inFields.map(({ value }) => value), ...inHeaders, ...inXml];
}

/** The operation is what follows a namespace, as in `crm.deal.list` and `documents:runQuery`. */
function effectOf(qualified = ''): Effect | undefined {
  const name = qualified.replace(/"|\.(json|xml|php|aspx?|as[mh]x|do|cgi|jsp|api|view)$/gi, '');
  const own = name.split(/[./:#]/).findLast(Boolean) ?? '';
  const words = wordsOf(own);
  const lead = words.find((word) => !MODIFIER.test(word)) ?? '';
  const isWriting = (word: string): boolean => ALWAYS_WRITES.test(word) || WRITES_IN_FRONT.test(word);
  const writes =
    isWriting(lead) ||
    ALWAYS_WRITES.test(words.at(-1) ?? '') ||
    // As in `findAndUpdate` and `getOrCreate`.
    words.some((word, index) => /^(and|or)$/.test(words[index - 1] ?? '') && isWriting(word));
  if (writes) return { kind: 'write', evidence: own };
  return words.some((word) => READS.test(word)) ? { kind: 'read', evidence: own } : undefined;
}
