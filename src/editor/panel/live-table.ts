import type { Session } from './session';

const MIN_INTERVAL_MS = 500;

/** Keeps the table's search, order and counts abreast of the pages that arrive while `walking` runs. */
export async function withLiveTable(session: Session, walking: Promise<void>): Promise<void> {
  let isOver = false;
  let timer = setTimeout(() => void refresh(), MIN_INTERVAL_MS);
  async function refresh(): Promise<void> {
    const startedAt = performance.now();
    // A failure shows again, and is reported, when the user next changes the query.
    if (!session.result?.table.working) await session.refreshTable().catch(() => {});
    // A table that is slow to work out is refreshed less often, so that the walk keeps most of the thread.
    const rest = Math.max(MIN_INTERVAL_MS, (performance.now() - startedAt) * 10);
    if (!isOver) timer = setTimeout(() => void refresh(), rest);
  }
  try {
    await walking;
  } finally {
    isOver = true;
    clearTimeout(timer);
  }
}
