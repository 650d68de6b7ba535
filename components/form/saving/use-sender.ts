import { useRef, useState } from "react";
import type { RecordData } from "@/lib/records/record";
import { useApi } from "../../api";
import { isKeyReused, isOutcomeUnknown, newIdempotencyKey } from "../../idempotency";
import type { Row, Typing } from "../state/parts";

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
  /**
   * Also returns the attempt that was stored. If an earlier attempt's response was lost, it may be that one instead.
   */
  send(attempt: Attempt): Promise<{ saved: RecordData; stored: Attempt }>;
  /** Call this once the form knows what was stored. Until then, no other attempt can be stored. */
  renewKey(): void;
}

interface Tries {
  key: string;
  /** Where the tab keeps the key of a save that adds a record. */
  storageKey?: string;
  unanswered: Attempt[];
}

/**
 * After a reload, a stored record's form shows whether its save succeeded. A new record's form is empty and gets filled
 * in again, so it reuses the key of a save that had no response.
 */
function startTries({ method, path }: Attempt): Tries {
  if (method !== "POST") return { key: newIdempotencyKey(), unanswered: [] };
  const storageKey = `fieldhouse.unanswered ${path}`;
  const key = sessionStorage.getItem(storageKey) ?? newIdempotencyKey();
  sessionStorage.setItem(storageKey, key);
  return { key, storageKey, unanswered: [] };
}

/** All attempts at one save share an `Idempotency-Key`, whatever is edited between them, so only one is ever stored. */
export function useSender(): Sender {
  const api = useApi();
  const current = useRef<Tries>(undefined);
  const [isUnconfirmed, setUnconfirmed] = useState(false);
  const renewKey = (): void => {
    if (current.current?.storageKey) sessionStorage.removeItem(current.current.storageKey);
    current.current = undefined;
    setUnconfirmed(false);
  };
  return {
    isUnconfirmed,
    renewKey,
    async send(attempt) {
      const { key, unanswered } = (current.current ??= startTries(attempt));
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
