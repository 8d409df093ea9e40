import { folded } from '../base/names';
import type { JsonNode } from '../json/node';
import { formatPath, valueAt } from '../json/path';
import { errorText } from './body-error';
import { type EnvelopeField, envelopeOf } from './envelope';
import type { Signals } from './signals';
import { words } from './vocabulary';

/** The search itself fell short, so no later page will make up for it. */
const GAVE_UP = /^(incomplete(results|search)?|timedout|terminatedearly|partial(results?)?)$/;
/** Beside a link or a cursor, these only mean "more". */
const CUT_OFF =
  /^x?((is|was|results?|response)?(truncated|capped)|is(partial|incomplete)|overflow(ed)?|toomanyresults|(results?|max)?limit(reached|exceeded)|exceededtransferlimit)$/;

/** The server's own admission that its result is cut short. `goesOn` says whether the page leads to another. */
export function truncationOf(page: Signals & { itemsPath?: string }, goesOn: boolean): string | undefined {
  const { root, headers, itemsPath } = page;
  if (valueAt(root, ['request_status', 'type'])?.text === 'incomplete')
    return '`request_status.type` is "incomplete"';
  const failedShards = valueAt(root, ['_shards', 'failed'])?.text;
  if (Number(failedShards) > 0) return `\`_shards.failed\` is ${failedShards}`;

  const admits = (name: string, value: string): boolean =>
    /^(true|yes|1)$/i.test(value) && (GAVE_UP.test(folded(name)) || (!goesOn && CUT_OFF.test(folded(name))));
  // An order or a task may be partial or not complete, which says nothing about its list.
  const isRecord = itemsPath === '$' || root?.keys().some((key) => words.id.test(folded(key)));
  const field = envelopeOf(root, itemsPath).find(
    (field) =>
      !field.node.isContainer &&
      (admits(field.key, field.node.text) || (!goesOn && !isRecord && deniesBeingWhole(field))),
  );
  if (field) return `\`${formatPath(field.at)}\` is ${field.node.raw}`;
  const header = headers.find(({ name, value }) => admits(name, value));
  return header && `the header \`${header.name}\` is ${header.value}`;
}

function deniesBeingWhole({ key, node }: EnvelopeField): boolean {
  if (/^(is|results?)?complete$/.test(folded(key))) return node.raw === 'false';
  return folded(key) === 'status' && /^(partial|truncated|incomplete)$/i.test(node.text);
}

/** An error that came beside the items, as GraphQL allows. */
export function partialErrorOf(root: JsonNode | undefined): string | undefined {
  return root?.get('data') ? errorText(root.get('errors')) : undefined;
}
