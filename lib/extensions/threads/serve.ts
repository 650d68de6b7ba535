import { isPlainObject } from "../../json";
import { type Ending, reasonOf, RECORDS_METHODS, type RecordsMethod } from "../../site-code";
import { asJson } from "../json";
import type { Functions } from "../shape";
import {
  type Call,
  type Link,
  packError,
  type PackedError,
  sendFromThread,
  takeOffer,
  type ToThread,
  unpackError,
} from "./messages";

/** The thread's side: it calls the site's functions, and gives them their `records`, `refuse` and `signal`. */

type Answer = Extract<ToThread, { type: "answer" }>;

type Ask = (method: RecordsMethod, args: unknown[]) => Promise<unknown>;

/** The errors that `records` has rejected with. The process knows more about them than their words. */
const failedRequests = new WeakMap<object, number>();

function argumentsAsJson(args: unknown[]): unknown[] {
  return args.map((arg, index) => asJson(arg, `argument ${index + 1}`));
}

/** A hook may edit `values` in place, or return those to change. */
function wantedValues(edited: object, returned: unknown): object {
  if (returned !== undefined && returned !== null && !isPlainObject(returned)) {
    throw new TypeError("It must return an object of the values to change, or nothing.");
  }
  return { ...(asJson(edited) as object), ...(asJson(returned) as object) };
}

/** One call of one of the site's functions. */
class Running {
  private readonly stopping = new AbortController();
  private readonly unanswered = new Set<Promise<unknown>>();
  private refused?: { path: string; message: string };
  private isOver = false;

  constructor(private readonly ask: Ask) {}

  async run(code: (...args: unknown[]) => unknown, call: Call): Promise<Ending<PackedError>> {
    let ending: Ending<PackedError>;
    try {
      ending = { result: await this.perform(code, call) };
      this.isOver = true;
      // The code did not wait for these, and so cannot have handled their refusals.
      if (!this.refused) await Promise.all(this.unanswered);
    } catch (error) {
      this.isOver = true;
      ending = { error: { ...packError(error), request: failedRequests.get(Object(error)) } };
    }
    // It stands even if the code catches it.
    return this.refused ? { refused: this.refused } : ending;
  }

  abort(seconds: number): void {
    this.isOver = true;
    this.stopping.abort(new Error(`It did not finish within ${seconds} s.`));
  }

  private async perform(code: (...args: unknown[]) => unknown, { kind, given }: Call): Promise<unknown> {
    const { refuse, stopping } = this;
    if (kind === "parse" || kind === "format") {
      const result = kind === "parse" ? code(given, { refuse }) : code(given);
      // The whole process is waiting.
      if (result instanceof Promise) throw new TypeError(`“${kind}” cannot be asynchronous.`);
      return asJson(result);
    }
    const { signal } = stopping;
    if (kind === "afterCommit") {
      const { event, id } = given as { event: unknown; id: string };
      return void (await code(event, { id, signal }));
    }
    const records = Object.fromEntries(
      RECORDS_METHODS.map((method) => [method, (...args: unknown[]) => this.request(method, args)]),
    );
    const returned = await code({ ...(given as object), records, refuse, signal });
    return kind === "step" ? undefined : wantedValues((given as { values: object }).values, returned);
  }

  private readonly refuse = (...parts: unknown[]): never => {
    const [path, message] = [parts.length > 1 ? String(parts[0] ?? "") : "", String(parts.at(-1))];
    this.refused ??= { path, message };
    throw new Error(message);
  };

  private request(method: RecordsMethod, args: unknown[]): Promise<unknown> {
    if (this.isOver) {
      return Promise.reject(new Error(`records.${method} was called after its hook or step had ended.`));
    }
    try {
      const answer: Promise<unknown> = this.ask(method, argumentsAsJson(args)).finally(() =>
        this.unanswered.delete(answer),
      );
      this.unanswered.add(answer);
      return answer;
    } catch (error) {
      return Promise.reject(new TypeError(`records.${method}: ${reasonOf(error)}`));
    }
  }
}

export function serve(link: Link, functions: Functions): void {
  const running = new Set<Running>();
  const awaited = new Map<number, (answer: Answer) => void>();
  let requests = 0;

  async function ask(call: number, method: RecordsMethod, args: unknown[]): Promise<unknown> {
    const request = (requests += 1);
    sendFromThread(link, { type: "request", call, request, method, args });
    const { result, error } = await new Promise<Answer>((resolve) => awaited.set(request, resolve));
    awaited.delete(request);
    if (!error) return result;
    const failure = unpackError(error);
    failedRequests.set(failure, request);
    throw failure;
  }

  async function begin({ call, ...what }: Call & { call: number }): Promise<void> {
    const missing = (): never => {
      throw new Error("The configuration file no longer has it. Restart Fieldhouse.");
    };
    const one = new Running((method, args) => ask(call, method, args));
    running.add(one);
    const ending = await one.run(functions.get(what.name) ?? missing, what);
    running.delete(one);
    sendFromThread(link, { type: "ended", call, ending });
  }

  link.port.on("message", (message: ToThread) => {
    if (message.type === "answer") awaited.get(message.request)?.(message);
    else if (message.type === "abort") running.forEach((one) => one.abort(message.seconds));
    else if (takeOffer(link, message.call)) void begin(message);
  });
}
