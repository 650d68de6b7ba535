import type { DeliveryError } from "../../events/outbox";

/** A delivery as its sender gets it. */
export interface Outgoing {
  id: string;
  /** The same at every attempt, and on no other site. */
  uuid: string;
  model: number | null;
  record: string | null;
  payload: string;
  /** Including this one. */
  attempts: number;
}

export class DeliveryFailed extends Error {
  constructor(
    readonly reason: DeliveryError,
    /** Trying again would not help until somebody has mended something. */
    readonly isFinal = false,
  ) {
    super(reason.code);
  }
}

/** Throws a `DeliveryFailed`. It must give up when `signal` aborts. */
export type Send = (delivery: Outgoing, signal: AbortSignal) => Promise<void>;

/** One kind of delivery. */
export interface Sender {
  /** How long an attempt may take. */
  timeoutSeconds: number;
  /** How many attempts one instance makes at once, for each endpoint. */
  concurrency: number;
  /** Whether a delivery waits for the earlier ones about the same record. */
  isOrdered: boolean;
  /** Undefined while the endpoint's deliveries must wait. */
  open(endpoint: string): Promise<Send | undefined>;
}
