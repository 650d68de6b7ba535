import { TOO_MANY_QUERIES } from "./allowance";

interface Share {
  taken: number;
  /** Oldest first. Each is called when a place is free. */
  waiting: Set<() => void>;
}

/** A semaphore for each user. One user's queue never delays another user. */
export class Shares {
  private readonly byUser = new Map<string, Share>();

  constructor(private readonly size: number) {}

  /** Waits for a free place, and returns a function that releases it. */
  async take(userId: string, timeoutMs: number): Promise<() => void> {
    const share = this.byUser.get(userId) ?? { taken: 0, waiting: new Set() };
    this.byUser.set(userId, share);
    if (share.taken < this.size) share.taken += 1;
    else await waitInQueue(share, timeoutMs);
    return () => {
      const [next] = share.waiting;
      if (next) next();
      else if ((share.taken -= 1) === 0) this.byUser.delete(userId);
    };
  }
}

function waitInQueue({ waiting }: Share, timeoutMs: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      waiting.delete(proceed);
      reject(
        Object.assign(new Error("A user's share of the connections is spent."), { code: TOO_MANY_QUERIES }),
      );
    }, timeoutMs);
    const proceed = (): void => {
      waiting.delete(proceed);
      clearTimeout(timer);
      resolve();
    };
    waiting.add(proceed);
  });
}
