/**
 * Lets so much work be under way at once, and the rest wait in order. Work that has had its head start no longer
 * counts, so that whatever waits for a slow query keeps nothing else waiting.
 */
export class Turns {
  private taken = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly size: number,
    private readonly headStartMs: number,
  ) {}

  async run(work: () => Promise<void>): Promise<void> {
    if (this.taken < this.size) this.taken += 1;
    else await new Promise<void>((proceed) => this.waiting.push(proceed));
    let isHeld = true;
    const handOn = (): void => {
      if (!isHeld) return;
      isHeld = false;
      const next = this.waiting.shift();
      if (next) next();
      else this.taken -= 1;
    };
    const timer = setTimeout(handOn, this.headStartMs);
    try {
      await work();
    } finally {
      clearTimeout(timer);
      handOn();
    }
  }
}
