import { folded } from '../base/names';
import { fieldsOf } from '../json/fields';
import type { JsonNode } from '../json/node';
import { valueAt } from '../json/path';
import { errorText } from './body-error';
import { hasId } from './record';

const THROTTLED =
  /throttl|rate.?limit|too many (requests|calls)|slow down|requests? limit|quota exceeded|query.?limit/i;
const WAIT_KEY =
  /^(retry(after|in|delay)|backoff|wait(time|for)?|tryagain(in|after)|resetin)(ms|millis|milliseconds|s|sec|secs|seconds)?$/;

/** Whether a body that came with a good status says, in place of any data, that the client is too fast. */
export function throttleIn(root: JsonNode | undefined): string | undefined {
  if (root?.type !== 'object' || hasId(root) || root.end - root.start > 8192) return undefined;
  const errors = root.get('errors')?.sample(5) ?? [];
  const hasData = fieldsOf(root).some(
    ({ path, node }) => node.type === 'array' && !node.isEmpty && !/^(errors?|extensions)$/.test(path[0]),
  );
  const said = [root, ...errors]
    .flatMap(fieldsOf)
    .filter(
      ({ key, node }) =>
        node.type === 'string' && /^(error\w*|code|type|status|message|msg|reason|detail)$/i.test(key),
    );
  const found = hasData ? undefined : said.find(({ node }) => THROTTLED.test(node.text));
  return found && (errorText(root) ?? found.node.text);
}

/** The wait in milliseconds that a body asks for: by a field, in words, or by the cost of a GraphQL query. */
export function waitAskedIn(root: JsonNode | undefined): number | undefined {
  if (root?.type !== 'object') return undefined;
  const fields = [
    root,
    ...(root.get('errors')?.sample(1) ?? []),
    ...(valueAt(root, ['error', 'details'])?.sample(5) ?? []),
  ].flatMap(fieldsOf);
  const field = fields.find(
    ({ key, node }) => WAIT_KEY.test(folded(key)) && !node.isContainer && parseFloat(node.text) > 0,
  );
  if (field) return parseFloat(field.node.text) * (/(ms|millis|milliseconds)$/i.test(field.key) ? 1 : 1000);

  const cost = (...path: string[]): number => Number(valueAt(root, ['extensions', 'cost', ...path])?.text);
  const seconds =
    (cost('requestedQueryCost') - cost('throttleStatus', 'currentlyAvailable')) /
    cost('throttleStatus', 'restoreRate');
  if (seconds > 0) return seconds * 1000;
  const [, amount, unit] =
    /\b(?:in|after|wait|available in) (\d+(?:\.\d+)?) ?(ms|milli|s|min)/i.exec(errorText(root) ?? '') ?? [];
  return amount ? Number(amount) * (/^min/i.test(unit) ? 60_000 : /^m/i.test(unit) ? 1 : 1000) : undefined;
}

/** The pause before the next request that a good page asks for, as Stack Exchange's `backoff` does. */
export function backoffIn(root: JsonNode | undefined): number {
  return root?.type === 'object' && !hasId(root) ? Number(root.get('backoff')?.text) * 1000 || 0 : 0;
}
