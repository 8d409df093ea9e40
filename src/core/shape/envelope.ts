import { type Field, fieldsOf, folded } from '../json/fields';
import type { JsonNode } from '../json/node';
import { EACH, parsePath } from '../json/path';
import { words } from './vocabulary';

const DESCRIPTIVE =
  /pag(e|ing|ination)|cursor|next|link|meta|^(total|counts?|stats|summary|continue|continuation|scroll|response|result|data|query|search|items|records|header|status|list)(info|data|result|context)?$/;

/**
 * The fields that may say something about paging: those beside the items, above them, or in an object that
 * describes the response. `account.next_billing_date` is in none of these.
 */
export function envelopeOf(root: JsonNode | undefined, itemsPath: string | undefined): Field[] {
  const items = itemsPath ? parsePath(itemsPath) : [];
  const holder = items.includes(EACH) ? items.slice(0, items.indexOf(EACH)) : items;
  return fieldsOf(root).filter(({ path }) => {
    const shared = path.findIndex((key, depth) => key !== holder[depth]);
    if (shared < 0 || (holder.length > 0 && shared >= holder.length)) return false;
    const branch = path.slice(shared, -1).map(folded);
    return (
      branch.length === 0 ||
      ((words.envelope.test(branch[0]) || DESCRIPTIVE.test(branch[0])) &&
        !branch.some((key) => /ratelimit|quota|shards|billing/.test(key)))
    );
  });
}
