import { useRouter } from "next/navigation";
import { useState, useTransition } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Adopted } from "@/lib/schema/adopt";
import type { SurveyedTable } from "@/lib/schema/adopt/survey";
import type { Worded, WordedStep } from "@/lib/schema/plan/word-step";
import { useApi } from "../api";
import { useAction } from "../use-action";

export interface Adoption {
  ticked: SurveyedTable[];
  busy: boolean;
  problems: WordedProblem[];
  /** While steps that remove something wait to be accepted. */
  review?: { steps: WordedStep[]; onConfirm(): void; onClose(): void };
  outcome?: Adopted;
  tick(tables: SurveyedTable[], isOn: boolean): void;
  adopt(): void;
  forgetOutcome(): void;
}

/** Whether adopting it would do anything. */
export function isDue({ state }: SurveyedTable): boolean {
  return state === "new" || state === "changed" || state === "gone";
}

export function isRemoval({ action }: WordedStep): boolean {
  return action === "removeField" || action === "removeModel";
}

export function useAdoption(tables: SurveyedTable[], link: string | undefined): Adoption {
  const api = useApi();
  const router = useRouter();
  const { busy, problems, run } = useAction();
  const [isRefreshing, startRefreshing] = useTransition();
  const [names, setNames] = useState<string[]>([]);
  const [steps, setSteps] = useState<WordedStep[]>();
  const [outcome, setOutcome] = useState<Adopted>();
  const due = tables.filter(isDue);
  const ticked = due.filter(({ table }) => names.includes(table));

  // Whoever asks for all the tables should hear which of them were left out.
  const asked =
    ticked.length === due.length
      ? tables.filter(({ state, optional }) => state !== "adopted" && !optional)
      : ticked;
  const request = {
    schemas: [...new Set(asked.map(({ schema }) => schema))],
    tables: asked.map(({ table }) => table),
    link,
  };
  const carryOut = async (): Promise<void> => {
    const adopted = await api<Worded<Adopted>>("POST", "schema/adopt", request).finally(() =>
      setSteps(undefined),
    );
    const gone = asked.filter(({ state }) => state === "gone").map(({ table }) => table);
    startRefreshing(() => {
      setOutcome({ ...adopted, skipped: adopted.skipped.filter(({ table }) => !gone.includes(table)) });
      setNames([]);
      router.refresh();
    });
  };
  const planFirst = async (): Promise<void> => {
    const plan = await api<Worded<Adopted>>("POST", "schema/adopt?dryRun=true", request);
    if (plan.steps.some(isRemoval)) setSteps(plan.steps);
    else await carryOut();
  };

  return {
    ticked,
    busy: busy || isRefreshing,
    problems,
    review: steps && { steps, onConfirm: () => run(carryOut), onClose: () => setSteps(undefined) },
    outcome,
    tick(some, isOn) {
      const given = some.map(({ table }) => table);
      setNames([...names.filter((name) => !given.includes(name)), ...(isOn ? given : [])]);
    },
    // With nothing adopted yet, there is nothing to remove.
    adopt: () => run(tables.some(({ model }) => model) ? planFirst : carryOut),
    forgetOutcome: () => setOutcome(undefined),
  };
}
