import { SHARE_SPENT } from "./allowance";

interface Share {
  taken: number;
  /** Each is called when its turn comes, oldest first. */
  waiting: Set<() => void>;
}

/** Lets each user hold so many of something at once. The rest wait their turn, and keep nobody else waiting. */
export class Shares {
  private readonly byUser = new Map<string, Share>();

  constructor(private readonly size: number) {}

  /** Gives the function that hands it back. */
  async take(userId: string, patienceMs: number): Promise<() => void> {
    const share = this.byUser.get(userId) ?? { taken: 0, waiting: new Set() };
    this.byUser.set(userId, share);
    if (share.taken < this.size) share.taken += 1;
    else await turnIn(share, patienceMs);
    return () => {
      const [next] = share.waiting;
      if (next) next();
      else if ((share.taken -= 1) === 0) this.byUser.delete(userId);
    };
  }
}

function turnIn({ waiting }: Share, patienceMs: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      waiting.delete(proceed);
      reject(Object.assign(new Error("A user's share of the connections is spent."), { code: SHARE_SPENT }));
    }, patienceMs);
    const proceed = (): void => {
      waiting.delete(proceed);
      clearTimeout(timer);
      resolve();
    };
    waiting.add(proceed);
  });
}
