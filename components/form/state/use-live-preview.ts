import { useEffect, useEffectEvent } from "react";
import type { Preview } from "@/lib/records/record";
import { useApi } from "../../api";
import { askAfter } from "../../ask-after";
import { MAX_LINKS } from "../../fields/reference/links-draft";
import { previewsByPart, type Request } from "./parts";

const TYPING_PAUSE_MS = 150;

interface LivePreview {
  modelKey: string;
  /** Counts the edits that need a preview. No request is sent while it is 0. */
  revision: number;
  request(): Request;
  onAnswer(previews: Map<string, Preview>): void;
}

/** Asks the server for a preview of the unsaved values, because only the server evaluates formulas. */
export function useLivePreview({ modelKey, revision, request, onAnswer }: LivePreview): void {
  const api = useApi();
  const ask = useEffectEvent(async (signal: AbortSignal) => {
    const asked = request();
    // A preview that fails changes nothing. Saving is what reports problems.
    const answer = await api<Preview>(
      "POST",
      `models/${modelKey}/preview?mostLinks=${MAX_LINKS}`,
      asked.input,
      signal,
    ).catch(() => undefined);
    if (answer && !signal.aborted) onAnswer(previewsByPart(asked, answer));
  });
  useEffect(() => {
    if (revision === 0) return;
    return askAfter(TYPING_PAUSE_MS, ask);
  }, [revision]);
}
