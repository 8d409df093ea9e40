import { maskOf } from '../presets/mask';
import type { WalkRecord } from '../walk/record';

export function isMasked({ request, saved }: WalkRecord): boolean {
  return maskOf(request) !== undefined || saved?.masked === true;
}

export function isOverridden({ pages, saved }: WalkRecord): boolean {
  return pages.some(({ linkOverride }) => linkOverride !== undefined) || saved?.overridden === true;
}

/** How the items differ from what the server would give, for whoever takes an export away. */
export function caveatsOf(walk: WalkRecord): string[] {
  return [
    ...(isMasked(walk) ? ['Sensitive fields are masked.'] : []),
    ...(isOverridden(walk) ? ["A Link header was overridden, so this is not the server's own walk."] : []),
  ];
}
