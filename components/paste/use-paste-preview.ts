import { useEffect, useState } from "react";
import { parseJson, stringifyJson } from "@/lib/json";
import type { WordedProblem } from "@/lib/problems";
import type { PastePreview } from "@/lib/transfer/paste/preview";
import type { PasteRequest } from "@/lib/transfer/paste/request";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";
import { newIdempotencyKey } from "../idempotency";

const TYPING_PAUSE_MS = 250;

export interface Previewing {
  /** The last that could be made. */
  preview?: PastePreview;
  refusal: WordedProblem[];
  isLoading: boolean;
  retry(): void;
}

/** Asks what the paste would do, whenever the request changes. */
export function usePastePreview(modelKey: string, request: PasteRequest): Previewing {
  const api = useApi();
  const wanted = stringifyJson(request);
  const [answer, setAnswer] = useState<Pick<Previewing, "preview" | "refusal"> & { asked?: string }>({
    refusal: [],
  });
  const { preview, refusal, asked } = answer;
  const isLoading = asked !== wanted;
  useEffect(() => {
    if (!isLoading) return;
    return askAfter(asked === undefined ? 0 : TYPING_PAUSE_MS, async (signal) => {
      // One that was given up is not tried again, so the next must not inherit its key.
      const headers = { "idempotency-key": newIdempotencyKey() };
      const path = `models/${modelKey}/paste?dryRun=true`;
      const got = await api<PastePreview>("POST", path, parseJson(wanted), signal, headers).then(
        (fresh) => ({ preview: fresh, refusal: [] }),
        (error) => ({ refusal: problemsOf(error) }),
      );
      if (!signal.aborted) setAnswer((last) => ({ ...last, ...got, asked: wanted }));
    });
  }, [api, modelKey, wanted, asked, isLoading]);
  return { preview, refusal, isLoading, retry: () => setAnswer({ preview, refusal: [] }) };
}
