import { useRef, useState } from "react";
import type { RecordData } from "@/lib/records/record";
import { useApi } from "../../api";
import { isKeyReused, isOutcomeUnknown, newIdempotencyKey } from "../../idempotency";
import type { Row, Typing } from "../parts";

/** One request to save a form, and the form as it was then. */
export interface Attempt {
  method: string;
  path: string;
  body: object;
  isCopy: boolean;
  rows: Row[];
  typing: Typing;
}

export interface Sender {
  /** Whether an attempt may have been stored without the form knowing. */
  isUnconfirmed: boolean;
  /** Also gives the attempt that was stored. That is an earlier one if its answer was lost, and then this one was not. */
  send(attempt: Attempt): Promise<{ saved: RecordData; stored: Attempt }>;
  /** Call it once the form knows what was stored. Until then, no other attempt can be. */
  renewKey(): void;
}

/** All attempts at one save share an `Idempotency-Key`, whatever is edited between them, so only one is ever stored. */
export function useSender(): Sender {
  const api = useApi();
  const current = useRef<{ key: string; unanswered: Attempt[] }>(undefined);
  const [isUnconfirmed, setUnconfirmed] = useState(false);
  const renewKey = (): void => {
    current.current = undefined;
    setUnconfirmed(false);
  };
  return {
    isUnconfirmed,
    renewKey,
    async send(attempt) {
      const { key, unanswered } = (current.current ??= { key: newIdempotencyKey(), unanswered: [] });
      let refused: unknown;
      for (const stored of [attempt, ...unanswered]) {
        try {
          const { method, path, body } = stored;
          return { saved: await api(method, path, body, undefined, { "idempotency-key": key }), stored };
        } catch (error) {
          if (stored === attempt && isOutcomeUnknown(error)) {
            unanswered.push(attempt);
            setUnconfirmed(true);
          }
          if (!isKeyReused(error)) throw error;
          refused = error;
        }
      }
      renewKey();
      throw refused;
    },
  };
}
