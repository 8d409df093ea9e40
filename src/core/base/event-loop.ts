const SLICE_MS = 8;
let sliceStart = 0;

/**
 * Lets other work run once this slice has had its time. Every extension shares one thread, so each long loop
 * awaits this between small batches.
 */
export async function yieldToEventLoop(signal?: AbortSignal): Promise<void> {
  if (performance.now() - sliceStart > SLICE_MS) {
    await new Promise((resolve) => setImmediate(resolve));
    sliceStart = performance.now();
  }
  signal?.throwIfAborted();
}
