import type { MessagePort } from "node:worker_threads";
import type { CodeOutline, Ending, RecordsMethod } from "../../site-code";

/** What a process and a thread that runs the site's code say to each other. */

export type CallKind = "beforeSave" | "afterCommit" | "step" | "parse" | "format";

export interface Call {
  kind: CallKind;
  /** Such as `order.beforeSave`, `iban.parse`, or a step's own name. */
  name: string;
  given: unknown;
}

/** The configuration file as it was at the start, so that a later thread runs the same code as the first. */
export interface Source {
  file: string;
  text: string;
  /** Of the file and the modules that it imports. */
  compiled: Map<string, string>;
}

export interface Declared {
  outline: CodeOutline;
  /** Of all its functions. */
  names: string[];
}

export interface Link {
  port: MessagePort;
  /** Memory that both sides see, even while one of them is not listening. */
  cells: Int32Array;
}

/** The cell that counts the thread's messages, for a process that blocks until the next one. */
export const SENT = 0;

/** The cell with the id of the call that the thread has not begun yet. */
export const OFFERED = 1;

/** True for only one side, so a call is either begun or taken back. */
export function takeOffer({ cells }: Link, call: number): boolean {
  return Atomics.compareExchange(cells, OFFERED, call, 0) === call;
}

/** Cloning an error would lose its name and properties, and fail for some causes. */
export interface PackedError {
  name: string;
  message: string;
  stack?: string;
  code?: string;
  cause?: PackedError;
  /** Those of a refusal. */
  status?: number;
  errors?: object[];
  /** The request of `records` that failed with it. */
  request?: number;
}

export type ToThread =
  | ({ type: "call"; call: number } & Call)
  | { type: "answer"; request: number; result?: unknown; error?: PackedError }
  | { type: "abort"; seconds: number };

export type FromThread =
  | { type: "loaded"; declared: Declared; compiled: Source["compiled"] }
  | { type: "unloadable"; message: string }
  | { type: "request"; call: number; request: number; method: RecordsMethod; args: unknown[] }
  | { type: "ended"; call: number; ending: Ending<PackedError> }
  | { type: "stray"; error: PackedError };

export function sendFromThread({ port, cells }: Link, message: FromThread): void {
  port.postMessage(message);
  Atomics.add(cells, SENT, 1);
  Atomics.notify(cells, SENT);
}

export function packError(error: unknown, causes = 4): PackedError {
  if (!(error instanceof Error)) return { name: "Error", message: String(error), stack: "" };
  const { name, message, stack, cause, code } = error as NodeJS.ErrnoException;
  return {
    name: String(name),
    message: String(message),
    stack: String(stack),
    ...(typeof code === "string" && { code }),
    ...(cause instanceof Error && causes > 0 && { cause: packError(cause, causes - 1) }),
  };
}

export function unpackError({ message, cause, ...properties }: PackedError): Error {
  return Object.assign(new Error(message, cause && { cause: unpackError(cause) }), properties);
}
