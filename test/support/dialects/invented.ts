import type { Dialect } from './dialect';
import { inventedCounted } from './invented-counted';
import { inventedCursors } from './invented-cursors';
import { inventedDecoys } from './invented-decoys';

/** Shapes that in-house APIs take, and that no vendor's table lists. */
export const invented: Dialect[] = [...inventedCursors, ...inventedCounted, ...inventedDecoys];
