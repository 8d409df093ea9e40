import { withSecretPlaceholders } from '../requests/as-written';
import { type WalkRequest, requestFor } from '../requests/request';
import { writeRequestFile } from '../requests/file/write';
import { withDetected } from '../walk/detected';
import type { WalkRecord } from '../walk/record';

export function paginationBlock(form: WalkRequest, walk: WalkRecord): string {
  const { pagination, items, id, total, carry, otherOrigin } = withDetected(
    withSecretPlaceholders(form, walk.redactor),
    walk,
  );
  const request = { ...requestFor(''), pagination, items, id, total, carry, otherOrigin };
  const keys = writeRequestFile(request, 'yaml').replace(/^version:.*\n/, '');
  if (/^pagination:/m.test(keys)) return keys;
  return `pagination:\n  strategy: auto # No second page has shown yet how this API pages.\n${keys}`;
}
