import { useEffect, useEffectEvent } from "react";
import type { Preview, Values } from "@/lib/records/record";
import { useApi } from "../api";

const TYPING_PAUSE_MS = 150;

interface LivePreview {
  modelKey: string;
  /** Counts the changes to ask about. Nothing is asked while it is 0. */
  revision: number;
  state(): { id?: string; values: Values };
  onAnswer(preview: Preview): void;
}

/** Asks the server, the only evaluator of formulas, what the form's unsaved values come to. */
export function useLivePreview({ modelKey, revision, state, onAnswer }: LivePreview): void {
  const api = useApi();
  const ask = useEffectEvent(async (signal: AbortSignal) => {
    // A preview that fails changes nothing. Saving is what reports problems.
    const preview = await api<Preview>("POST", `models/${modelKey}/preview`, state(), signal).catch(
      () => undefined,
    );
    if (preview && !signal.aborted) onAnswer(preview);
  });
  useEffect(() => {
    if (revision === 0) return;
    const request = new AbortController();
    const timer = setTimeout(() => ask(request.signal), TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      request.abort();
    };
  }, [revision]);
}
