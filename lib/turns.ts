interface Waiter {
  weight: number;
  start(): void;
}

/** A semaphore for work that needs much memory. Work starts in the order of asking, and the heaviest runs alone. */
export class Turns {
  private running = 0;
  private readonly queue: Waiter[] = [];

  constructor(private readonly capacity: number) {}

  /** Waits until the weight fits, and returns a function that ends the turn. */
  async take(weight: number): Promise<() => void> {
    await new Promise<void>((start) => {
      this.queue.push({ weight, start });
      this.startNext();
    });
    return () => {
      this.running -= weight;
      this.startNext();
    };
  }

  private startNext(): void {
    for (let [next] = this.queue; next; [next] = this.queue) {
      if (this.running > 0 && this.running + next.weight > this.capacity) return;
      this.queue.shift();
      this.running += next.weight;
      next.start();
    }
  }
}
