import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { limits } from "../../limits";
import type { CallOptions, Outcome } from "../../site-code";
import type { Call } from "./messages";
import { CodeThread, type Launch } from "./thread";

/** So that a thread which hangs can be ended without harm to another write, each is lent to one call at a time. */

interface Lease {
  thread: CodeThread;
  /** The call that it was lent to, and those that its `records` has set off. */
  calls: number;
}

const leases = new AsyncLocalStorage<Lease>();

/** It needs no limit: the database's connections and the senders limit the calls. */
export class ThreadPool {
  /** The last to be used is the first to be used again, so that those of a busy moment get old. */
  private idle: { thread: CodeThread; timer: NodeJS.Timeout }[] = [];
  private readonly waiting: ((thread: CodeThread | Error) => void)[] = [];
  private isStarting = false;
  /** The thread of parsing and formatting. The process blocks for those, so one is enough. */
  private reserved?: CodeThread;

  constructor(private readonly launch: Launch) {}

  async call(call: Call, { seconds, records }: CallOptions): Promise<Outcome> {
    const outer = leases.getStore();
    const isNested = outer !== undefined && outer.calls > 0;
    const thread = isNested ? outer.thread : await this.take();
    if (thread instanceof Error) return { error: new Error(`The configuration file ${thread.message}`) };
    const lease = isNested ? outer : { thread, calls: 0 };
    // A message arrives in no context, and `records` needs that of its write.
    const inWrite = new AsyncResource("SiteCode");
    const options: CallOptions = {
      seconds,
      records: records && ((...args) => inWrite.runInAsyncScope(() => leases.run(lease, records, ...args))),
    };
    lease.calls += 1;
    try {
      const outcome = await (isNested ? thread.call(call, options) : thread.callUnlessStuck(call, options));
      if (outcome) return outcome;
    } finally {
      lease.calls -= 1;
      if (lease.calls === 0) this.add(thread);
    }
    return this.call(call, { seconds, records });
  }

  callNow(call: Call): Outcome {
    const outcome = this.renewReserved().callNow(call, limits.customTypeSeconds);
    // The successor of one that hung starts now, so that the next call is less likely to wait for that.
    this.renewReserved();
    return outcome;
  }

  /** Keeps an idle thread for `callNow`. */
  reserve(): void {
    this.reserved ??= this.takeIdle();
  }

  add(thread: CodeThread): void {
    if (!thread.isAlive) return;
    const next = this.waiting.shift();
    if (next) return next(thread);
    const timer = setTimeout(() => {
      this.idle = this.idle.filter((one) => one.thread !== thread);
      thread.end();
    }, limits.idleThreadMinutes * 60_000);
    this.idle.push({ thread, timer: timer.unref() });
  }

  /** Ends the threads that are not lent. */
  close(): void {
    this.reserved?.end();
    for (let thread; (thread = this.takeIdle());) thread.end();
  }

  private renewReserved(): CodeThread {
    if (!this.reserved?.isAlive) this.reserved = new CodeThread(this.launch);
    return this.reserved;
  }

  private takeIdle(): CodeThread | undefined {
    for (let last; (last = this.idle.pop());) {
      clearTimeout(last.timer);
      if (last.thread.isAlive) return last.thread;
    }
    return undefined;
  }

  private take(): CodeThread | Promise<CodeThread | Error> {
    return (
      this.takeIdle() ??
      new Promise((resolve) => {
        this.waiting.push(resolve);
        void this.grow();
      })
    );
  }

  /** One at a time, since most calls end long before a new thread is ready. */
  private async grow(): Promise<void> {
    if (this.isStarting) return;
    this.isStarting = true;
    while (this.waiting.length > 0) {
      const thread = new CodeThread(this.launch);
      const loaded = await thread.loading;
      if (loaded instanceof Error) this.waiting.splice(0).forEach((resolve) => resolve(loaded));
      else this.add(thread);
    }
    this.isStarting = false;
  }
}
