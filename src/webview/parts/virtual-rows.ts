import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export const ROW_HEIGHT = 22;
/** Browsers cap an element's height, at 16.7M px on a 2× display. Beyond this the scrollbar is scaled. */
const MAX_HEIGHT = 8_000_000;
const OVERSCAN = 12;

export interface VirtualRows {
  ref: RefObject<HTMLDivElement>;
  /** The rows to draw. */
  from: number;
  count: number;
  /** The height of the element that holds the rows, and where in it a row stands. */
  height: number;
  topOf: (row: number) => number;
  /** The rows that fit in view. */
  pageSize: number;
  onScroll: () => void;
}

/** Draws only the rows in view, and keeps row `current` in view as it changes. `header` is a sticky row's height. */
export function useVirtualRows(total: number, current: number, header = 0): VirtualRows {
  const ref = useRef<HTMLDivElement>(null);
  const [{ scrollTop, room }, setView] = useState({ scrollTop: 0, room: 400 });
  const measure = (): void => {
    if (ref.current) setView({ scrollTop: ref.current.scrollTop, room: ref.current.clientHeight - header });
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(ref.current as Element);
    return () => observer.disconnect();
  }, []);

  const full = total * ROW_HEIGHT;
  const height = Math.min(full, MAX_HEIGHT);
  const scale = full > height ? (full - room) / (height - room) : 1;
  const offset = Math.max(0, Math.min(scrollTop * scale, full - room));
  useLayoutEffect(() => {
    const top = current * ROW_HEIGHT;
    if (!ref.current || current < 0) return;
    if (top < offset) ref.current.scrollTop = Math.floor(top / scale);
    else if (top + ROW_HEIGHT > offset + room)
      ref.current.scrollTop = Math.ceil((top + ROW_HEIGHT - room) / scale);
    measure();
  }, [current, room]);

  // In steps, so that scrolling by a row does not ask the host again.
  const from = Math.max(0, (Math.floor(offset / ROW_HEIGHT / OVERSCAN) - 1) * OVERSCAN);
  const pageSize = Math.max(1, Math.floor(room / ROW_HEIGHT));
  const shift = scale === 1 ? 0 : scrollTop - offset;
  return {
    ref,
    from,
    count: pageSize + OVERSCAN * 3,
    height,
    topOf: (row) => row * ROW_HEIGHT + shift,
    pageSize,
    onScroll: measure,
  };
}

/** The row to which a key moves in a list, if it is a key that moves. */
export function rowAfterKey(
  key: string,
  row: number,
  total: number,
  pageSize: number,
  first = 0,
): number | undefined {
  const moves: Record<string, number | undefined> = {
    ArrowUp: row - 1,
    ArrowDown: row + 1,
    PageUp: row - pageSize,
    PageDown: row + pageSize,
    Home: 0,
    End: total - 1,
  };
  const target = moves[key];
  return target === undefined ? undefined : Math.max(first, Math.min(total - 1, target));
}
