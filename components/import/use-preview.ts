import { useEffect, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { ImportPreview } from "@/lib/transfer/import/preview";
import { problemsOf } from "../api";
import { askAfter } from "../ask-after";
import { useSendFile } from "./requests";

const PAUSE_MS = 150;

export interface Previewing {
  /** The last that could be made. */
  preview?: ImportPreview;
  /** Why the file cannot be read with the present choices. */
  refusal: WordedProblem[];
  isLoading: boolean;
  retry(): void;
}

interface Answered extends Pick<Previewing, "preview" | "refusal"> {
  file?: File;
  path?: string;
}

export function usePreview(file: File, path: string): Previewing {
  const send = useSendFile(file);
  const [answered, setAnswered] = useState<Answered>({ refusal: [] });
  const isLoading = answered.file !== file || answered.path !== path;
  useEffect(() => {
    if (!isLoading) return;
    return askAfter(PAUSE_MS, (signal) => {
      const settle = (answer: Answered): void => {
        if (!signal.aborted) setAnswered((last) => ({ ...last, ...answer, file, path }));
      };
      return send<ImportPreview>(path, signal).then(
        (preview) => settle({ preview, refusal: [] }),
        (error) => settle({ refusal: problemsOf(error) }),
      );
    });
  }, [send, file, path, isLoading]);
  const { preview, refusal } = answered;
  return { preview, refusal, isLoading, retry: () => setAnswered({ preview, refusal: [] }) };
}
