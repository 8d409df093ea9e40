import { setTimeout as delay } from 'node:timers/promises';

/** Long, because only a failing test ever waits this long, while a loaded machine is slow at random. */
export const patience = 45_000;

/** Repeats `check` until it stops throwing, and returns its value. When time is up, its last error stands. */
export async function eventually<T>(check: () => T | Promise<T>, timeout = patience): Promise<T> {
  const deadline = Date.now() + timeout;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(50);
    }
  }
}
