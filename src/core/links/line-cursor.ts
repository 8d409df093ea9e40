import type { ProblemCode, ProblemLog, Span } from './problems';

/** A position in one field line. */
export class LineCursor {
  position = 0;

  constructor(
    readonly line: string,
    private readonly offset: number,
    readonly log: ProblemLog,
  ) {}

  get done(): boolean {
    return this.position >= this.line.length;
  }

  /** Empty past the end. */
  char(at = this.position): string {
    return this.line.charAt(at);
  }

  /**
   * Whether a sticky pattern matches here. Scanners ask this at every character, so a pattern given here must
   * look only a bounded distance ahead, or reading would not take linear time.
   */
  sees(pattern: RegExp, at = this.position): boolean {
    pattern.lastIndex = at;
    return pattern.test(this.line);
  }

  /** Moves past what a sticky pattern matches here, and returns it. */
  take(pattern: RegExp): string {
    const start = this.position;
    if (!this.sees(pattern)) return '';
    this.position = pattern.lastIndex;
    return this.since(start);
  }

  skipSpace(): void {
    this.take(/\s+/y);
  }

  since(start: number): string {
    return this.line.slice(start, this.position);
  }

  /** A range of this line, as offsets into the whole header. */
  span(start: number, end = this.position): Span {
    return { start: this.offset + start, end: this.offset + Math.min(end, this.line.length) };
  }

  report(code: ProblemCode, start: number, end = this.position): void {
    this.log.report(code, this.span(start, end));
  }
}
