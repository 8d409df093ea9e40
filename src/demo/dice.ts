import { createHash } from 'node:crypto';

/** Made-up values that are the same on every run for the same seed. */
export class Dice {
  private state: number;

  constructor(private readonly seed: string) {
    this.state = parseInt(this.hash('state').slice(0, 8), 16);
  }

  /** From `min` to `max`, both included. */
  between(min: number, max: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return min + Math.floor((this.state / 2 ** 32) * (max - min + 1));
  }

  chance(percent: number): boolean {
    return this.between(1, 100) <= percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)];
  }

  hash(label: string): string {
    return createHash('sha256').update(`${this.seed}/${label}`).digest('hex');
  }
}

export const PEOPLE = ['amara', 'bruno', 'chen', 'dalia', 'emeka', 'freya', 'goran', 'hana'];

/** A timestamp some hours into the demo's made-up history. */
export function timestamp(hours: number): string {
  const seconds = Math.round(hours * 3600);
  return new Date(Date.UTC(2024, 0, 8) + seconds * 1000).toISOString().replace('.000', '');
}
