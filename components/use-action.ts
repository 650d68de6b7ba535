"use client";

import { useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import { problemsOf } from "./api";

export interface Action {
  busy: boolean;
  problems: WordedProblem[];
  /** Runs work that calls the API, and keeps the problems from any refusal. */
  run(work: () => Promise<unknown>): Promise<void>;
  clear(): void;
}

export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const [problems, setProblems] = useState<WordedProblem[]>([]);
  return {
    busy,
    problems,
    clear: () => setProblems([]),
    async run(work) {
      setBusy(true);
      try {
        await work();
        setProblems([]);
      } catch (error) {
        setProblems(problemsOf(error));
      } finally {
        setBusy(false);
      }
    },
  };
}
