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

/** `work`, which goes on by itself if `signal` ends the wait for it. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
