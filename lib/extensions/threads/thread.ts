import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { limits } from "../../limits";
import { log } from "../../log";
import { type CallOptions, type Outcome, reasonOf } from "../../site-code";
import {
  type Call,
  type FromThread,
  type Link,
  OFFERED,
  packError,
  SENT,
  takeOffer,
  type ToThread,
  unpackError,
} from "./messages";

/** The process's side of a thread. The site's code is trusted, so this is no sandbox: it only keeps its faults apart. */

/** Starts the other side, and gives the function that ends it at once. */
export type Launch = (link: Link, onEnd: (error: Error) => void) => () => void;

export type Loaded = Extract<FromThread, { type: "loaded" }>;

/** For code that has been told to abort, to close what it has open. */
const GRACE_MS = 200;

/** An idle thread that does not begin a call so soon is busy with something that an earlier call left behind. */
const STUCK_MS = 1000;

const BLOCKED_LOADING_SECONDS = 5;

const LAST_ID = 2 ** 31 - 1;

interface Pending {
  records?: CallOptions["records"];
  /** By request. */
  failures: Map<number | undefined, unknown>;
  settle(outcome: Outcome): void;
}

export class CodeThread {
  /** Gives an error, whose message completes a sentence about the file, if that could not be loaded. */
  readonly loading: Promise<Loaded | Error>;
  /** Why it has ended. */
  private ended?: Error;
  private isLoaded = false;
  private onLoad: (result: Loaded | Error) => void = () => undefined;
  private readonly pending = new Map<number, Pending>();
  private calls = 0;
  private readonly link: Link;
  private readonly terminate: () => void;

  constructor(launch: Launch) {
    const { port1, port2 } = new MessageChannel();
    const cells = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
    this.link = { port: port1, cells };
    // Only the timers of a load or a call keep the process alive.
    port1.on("message", (message: FromThread) => this.receive(message)).unref();
    const timer = setTimeout(() => this.giveUpLoading(), limits.codeLoadingSeconds * 1000);
    this.loading = new Promise<Loaded | Error>((resolve) => (this.onLoad = resolve));
    void this.loading.then(() => clearTimeout(timer));
    this.terminate = launch({ port: port2, cells }, (error) => {
      this.drain();
      this.end(this.isLoaded ? error : new Error(`could not be loaded: ${reasonOf(error)}`));
    });
  }

  get isAlive(): boolean {
    return !this.ended;
  }

  /** Ends the thread if the time runs out. */
  async call(call: Call, { seconds, records }: CallOptions): Promise<Outcome> {
    if (this.ended) return { error: this.ended };
    const timer = setTimeout(() => this.expire(seconds), seconds * 1000);
    try {
      return await new Promise((settle) => this.offer(call, { records, failures: new Map(), settle }));
    } finally {
      clearTimeout(timer);
    }
  }

  /** For an idle thread. Gives nothing, and ends it, if it turns out to be stuck before it begins the call. */
  async callUnlessStuck(call: Call, options: CallOptions): Promise<Outcome | undefined> {
    if (this.calls === 0) return this.call(call, options);
    const outcome = this.call(call, options);
    const id = this.calls;
    let isTakenBack = false;
    const takeBack = (): boolean => (isTakenBack ||= takeOffer(this.link, id));
    const timer = setTimeout(() => takeBack() && this.end(), STUCK_MS);
    await outcome.finally(() => clearTimeout(timer));
    return takeBack() ? undefined : outcome;
  }

  /**
   * Blocks the process until the code has ended. A thread that is lost, or not ready, counts as out of time too: the
   * value is not at fault, and a caller must not wait again for the next one.
   */
  callNow(call: Call, seconds: number): Outcome {
    let outcome: Outcome | undefined;
    const isReady = this.blockUntil(() => this.isLoaded || !this.isAlive, BLOCKED_LOADING_SECONDS);
    if (isReady && this.isAlive) {
      this.offer(call, { failures: new Map(), settle: (found) => (outcome = found) });
      if (!this.blockUntil(() => outcome !== undefined, seconds)) this.expire(seconds);
    } else log.error({ err: this.ended, code: call.name }, "The configuration file has not loaded again");
    return outcome ?? { timeout: seconds };
  }

  end(error = new Error("Its thread was ended.")): void {
    if (this.ended) return;
    this.ended = error;
    this.onLoad(error);
    for (const id of this.pending.keys()) this.settle(id, { error });
    setTimeout(() => {
      this.link.port.close();
      this.terminate();
    }, GRACE_MS).unref();
  }

  private expire(seconds: number): void {
    // The answer may be waiting, if it is this process that has been busy.
    this.drain();
    if (this.pending.size === 0) return;
    this.send({ type: "abort", seconds });
    for (const id of this.pending.keys()) this.settle(id, { timeout: seconds });
    this.end();
  }

  private giveUpLoading(): void {
    this.end(new Error(`could not be loaded: It did not finish within ${limits.codeLoadingSeconds} s.`));
  }

  private offer(call: Call, pending: Pending): void {
    this.calls = (this.calls % LAST_ID) + 1;
    Atomics.store(this.link.cells, OFFERED, this.calls);
    this.send({ type: "call", call: this.calls, ...call });
    this.pending.set(this.calls, pending);
  }

  private settle(id: number, outcome: Outcome): void {
    this.pending.get(id)?.settle(outcome);
    this.pending.delete(id);
  }

  private send(message: ToThread): void {
    this.link.port.postMessage(message);
  }

  private blockUntil(isDone: () => boolean, seconds: number): boolean {
    const deadline = performance.now() + seconds * 1000;
    while (!isDone() && performance.now() < deadline) {
      const sent = Atomics.load(this.link.cells, SENT);
      this.drain();
      if (!isDone()) Atomics.wait(this.link.cells, SENT, sent, deadline - performance.now());
    }
    return isDone();
  }

  private drain(): void {
    for (let next; (next = receiveMessageOnPort(this.link.port));) this.receive(next.message);
  }

  private receive(message: FromThread): void {
    switch (message.type) {
      case "loaded":
        this.isLoaded = true;
        return this.onLoad(message);
      case "unloadable":
        return this.end(new Error(message.message));
      case "request":
        return void this.answer(message);
      case "ended": {
        const { call, ending } = message;
        if (!("error" in ending)) return this.settle(call, ending);
        const original = this.pending.get(call)?.failures.get(ending.error.request);
        return this.settle(call, { error: original ?? unpackError(ending.error) });
      }
      case "stray":
        return log.error({ err: unpackError(message.error) }, "The site's code threw, and nothing caught it");
    }
  }

  private async answer({
    call,
    request,
    method,
    args,
  }: Extract<FromThread, { type: "request" }>): Promise<void> {
    const pending = this.pending.get(call);
    try {
      this.send({ type: "answer", request, result: await pending?.records?.(method, args) });
    } catch (error) {
      pending?.failures.set(request, error);
      const { status, errors } = Object(error);
      this.send({
        type: "answer",
        request,
        error: { ...packError(error), ...(errors && { status, errors }) },
      });
    }
  }
}
