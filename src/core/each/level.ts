import { PagewalkError } from '../base/errors';
import { originOf } from '../base/url';
import type { OriginBlock } from '../http/origins';
import { prepare, typedOriginOf } from '../requests/prepare';
import { type Each, type WalkRequest, requestFor } from '../requests/request';
import type { Connection } from '../walk/connection/connection';
import { countOf } from '../walk/page';
import { isGuess } from '../walk/plan';
import { Walk } from '../walk/walk';
import { withKeysOf } from './child-request';

/** What the children of one `each` share: a connection, and what their siblings have shown of the paging. */
export class Level {
  readonly below?: Level;
  /** The id field of their items. */
  id?: string;
  private readonly connection: Connection;
  private largestPage = 0;
  private size?: number;
  private shown: Pick<WalkRequest, 'pagination' | 'items'> = {};
  /** The item counts for which no probe found a second page. */
  private readonly probed = new Set<number>();

  constructor(
    readonly each: Each,
    readonly top: Walk,
    above = top.connection,
    readonly depth = 1,
  ) {
    const origin = typedOriginOf(each);
    // The user's own choice of another host is no link to pause at. It gets what `each` names, and nothing else.
    const isApart =
      origin !== undefined && (origin !== originOf(above.credentials.firstUrl) || each.auth !== undefined);
    this.connection = isApart
      ? above.beside({
          ...requestFor(origin),
          auth: each.auth,
          tls: each.tls,
          delayMs: each.delayMs,
          otherOrigin: each.otherOrigin,
        })
      : above;
    this.below = each.each && new Level(each.each, top, this.connection, depth + 1);
  }

  /** A walk of `request`, or why the user must choose first. */
  open(request: WalkRequest, from: string): Walk | OriginBlock {
    const { credentials } = this.connection;
    const first = { ...prepare(request).first, linkedFrom: request.child?.linkedFrom };
    const block = credentials.block(first, from);
    if (block) return block;
    const routed = credentials.route(first).url;
    const url = originOf(routed) === originOf(first.url) ? request.url : routed;
    const keyed = first.linkedFrom ? url : withKeysOf(this.top.connection.credentials.firstUrl, url);
    return new Walk(
      { ...request, url: keyed, pageSize: this.size ?? request.pageSize, preset: this.top.request.preset },
      this.connection,
      this.top.services,
    );
  }

  /** Reads a child's first page again by what its siblings proved, where it leaves that open itself. */
  async teach(walk: Walk): Promise<void> {
    const { pagination, items } = this.shown;
    const isUnsure =
      (walk.mayProbe || isGuess(walk.plan) || countOf(walk.pages[0].ranges) === this.largestPage) &&
      !this.isSettled(walk);
    const taught = {
      ...(items !== walk.plan.items && items && { items }),
      ...(isUnsure && pagination && { pagination }),
    };
    if (Object.keys(taught).length === 0) return;
    // What does not fit this child leaves it with its own reading.
    await walk.reread({ ...walk.request, ...taught }).catch((error: unknown) => {
      if (!(error instanceof PagewalkError)) throw error;
    });
  }

  learn({ pages, plan, itemCount, request }: Walk): void {
    if (itemCount === 0) return;
    const count = countOf(pages[0].ranges);
    this.largestPage = Math.max(this.largestPage, count);
    this.id ??= plan.id;
    if (pages.length > 1) this.size ??= plan.size;
    if (plan.probed && pages.length === 1) this.probed.add(count);
    if (pages.length === 1) return;
    const { pagination } = plan.candidates[0];
    const wasHardToFind = plan.probed === true || (plan.attempts?.length ?? 0) > 0;
    if (wasHardToFind && !pagination.next) this.shown.pagination ??= pagination;
    if (!request.items && !plan.moreItems) this.shown.items ??= plan.items;
  }

  /** Whether probing this child would only repeat what a sibling has shown. */
  needsNoProbe(walk: Walk): boolean {
    return walk.mayProbe && (this.isSettled(walk) || this.probed.has(walk.itemCount));
  }

  /** Whether a sibling's first page was larger, so that `count` is not the page size. */
  exceeds(count: number | undefined): boolean {
    return count !== undefined && count < this.largestPage;
  }

  async close(): Promise<void> {
    await Promise.all([this.connection.close(), this.below?.close()]);
  }

  private isSettled(walk: Walk): boolean {
    return this.exceeds(doubtedCount(walk));
  }
}

/** The item count of a walk whose only doubt is that count. */
export function doubtedCount({ pages, itemCount }: Walk): number | undefined {
  return pages.length === 1 &&
    /^(usual-size|number-in-request|total-is-page)$/.test(pages[0].doubt?.ground ?? '')
    ? itemCount
    : undefined;
}
