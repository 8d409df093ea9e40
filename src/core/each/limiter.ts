import type { Stop } from '../walk/verdict';
import type { Turn } from '../walk/walk';

/** Lets the walks of one run fetch in turn: so many at once, and so many pages in all. */
export class Limiter {
  /** Whether a walk has been refused its turn. */
  hasRefused = false;
  /** What one walk has met that ends them all, such as a rate limit. */
  stop?: Stop;
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private pagesLeft: number,
    private readonly width: () => number,
    private readonly signal: AbortSignal,
  ) {}

  get isOver(): boolean {
    return this.stop !== undefined || this.signal.aborted || (this.pagesLeft <= 0 && this.running === 0);
  }

  readonly take: Turn = async () => {
    // A request that is under way may bring no page, and give its place back.
    while (this.running >= this.width() || (this.pagesLeft <= 0 && this.running > 0))
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    if (this.isOver) return void (this.hasRefused = true);
    this.running++;
    this.pagesLeft--;
    return (broughtPage) => {
      this.running--;
      if (!broughtPage) this.pagesLeft++;
      for (const wake of this.waiting.splice(0)) wake();
    };
  };
}
