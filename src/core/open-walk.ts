import { NestedWalk } from './each/nested-walk';
import { StoredChildren } from './each/stored-children';
import type { Each, WalkRequest } from './requests/request';
import { Connection } from './walk/connection/connection';
import { ListWalk } from './walk/list-walk';
import { PageLoader } from './walk/page-loader';
import type { StoredWalk } from './walk/stored-schema';
import { restoreState } from './walk/stored-walk';
import type { Walk, WalkServices } from './walk/walk';

/** `secrets` are the values that came from variables. Nothing is sent yet. Throws if the request cannot be sent. */
export function openWalk(
  request: WalkRequest,
  services: WalkServices,
  secrets: readonly string[] = [],
): Walk {
  const top = new ListWalk(request, new Connection(request, secrets, services), services);
  if (!request.each) return top;
  return new NestedWalk(top, request.each, services.isSaved ? new StoredChildren() : services.checkpoints);
}

/** The walk that `stored` was saved from. Nothing is sent. */
export async function restoreWalk(stored: StoredWalk, services: WalkServices): Promise<Walk> {
  const { request, secrets, children } = stored;
  const connection = new Connection(request, secrets, services, stored);
  const state = await restoreState(stored, new PageLoader(request, connection, services.store));
  const top = new ListWalk(request, connection, services, state);
  if (!request.each) return top;
  const walk = new NestedWalk(top, request.each, new StoredChildren(children));
  await walk.send(false);
  return walk;
}

/** Opens walks that go on from the pages of `walk` to the list under each item. What one fetches, the next has too. */
export function childWalkOpener({ top }: Walk): (each: Each, agreedPages?: number) => NestedWalk {
  const checkpoints = new StoredChildren();
  return (each, agreedPages) => new NestedWalk(top, each, checkpoints, agreedPages);
}
