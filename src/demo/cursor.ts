/** The cursor that leads past the first `count` rows. */
export function cursorAfter(count: number): string {
  return btoa(`position:${count}`);
}

/** How many rows a cursor leads past: none without one, and undefined if the demo did not issue it. */
export function positionOf(cursor: unknown): number | undefined {
  if (cursor === undefined || cursor === null || cursor === '') return 0;
  if (typeof cursor !== 'string') return undefined;
  const count = Number(/^position:(\d+)$/.exec(Buffer.from(cursor, 'base64').toString())?.[1] ?? 0);
  // Buffer forgives stray characters, which would hide a cursor that was encoded twice.
  return cursorAfter(count) === cursor ? count : undefined;
}
