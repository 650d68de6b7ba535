import { useEffect, useEffectEvent, useRef, useState } from "react";
import { localeForAnswers } from "@/lib/fields/written/conventions";
import type { Ambiguity, WordedProblem } from "@/lib/problems";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { problemsOf } from "../api";
import { useAction } from "../use-action";
import { type ChangeRequest, countLost } from "./requests";
import { useSchemaChange } from "./use-schema-change";
import { useSendChange } from "./use-send-change";

/** Ambiguous text, with the locale that the user has chosen for parsing it. */
export interface Question {
  ambiguity: Ambiguity;
  answer?: string;
}

export interface ReviewedPlan {
  /** Absent until the server has answered, and when it refuses. */
  steps?: WordedStep[];
  problems: WordedProblem[];
  questions: Question[];
  answer(question: Question, locale: string): void;
  isChecking: boolean;
  isApplying: boolean;
  lost: number;
  acceptsLoss: boolean;
  setAcceptsLoss(accepts: boolean): void;
  checkAgain(): void;
  /** Absent while the plan cannot be carried out. */
  apply?(): void;
}

function localeOf(questions: Question[]): string | undefined {
  if (questions.length === 0 || questions.some(({ answer }) => !answer)) return undefined;
  return localeForAnswers(
    Object.fromEntries(questions.map(({ ambiguity, answer }) => [ambiguity.kind, answer])),
  );
}

/** Takes a change from dry run to completion. `known` is a dry run already made, which saves repeating it. */
export function usePlan(request: ChangeRequest, onApplied: () => void, known?: WordedStep[]): ReviewedPlan {
  const send = useSendChange();
  const checking = useAction();
  const change = useSchemaChange();
  const [steps, setSteps] = useState(known);
  const [acceptsLoss, setAcceptsLoss] = useState(false);
  const [questions, setQuestions] = useState<Question[]>([]);
  const latest = useRef(0);

  const check = (asked = questions): Promise<void> =>
    checking.run(async () => {
      const turn = (latest.current += 1);
      const plan = await send(request, { dryRun: true, locale: localeOf(asked) }).catch((error) => {
        const ambiguities = problemsOf(error).flatMap(({ doubt }) => doubt ?? []);
        // One answer holds for all numbers, and one for all dates.
        const byKind = new Map(ambiguities.map((ambiguity) => [ambiguity.kind, { ambiguity }]));
        if (byKind.size > 0 && asked.length === 0) setQuestions([...byKind.values()]);
        throw error;
      });
      if (turn !== latest.current) return;
      setSteps(plan.steps);
      // The tick was given for other values.
      setAcceptsLoss(false);
    });
  const start = useEffectEvent(() => known ?? check());
  useEffect(() => void start(), []);

  const isRefused = checking.problems.length > 0;
  const lost = isRefused ? 0 : countLost(steps ?? []);
  const isReady = !isRefused && !checking.busy && steps?.length && (lost === 0 || acceptsLoss);
  // A refusal often means that the records have changed since the plan was made.
  const apply = (): void =>
    void change.apply(request, {
      allowLoss: lost > 0,
      locale: localeOf(questions),
      onApplied,
      onRefused: () => check(),
    });
  return {
    steps: isRefused ? undefined : steps,
    problems: (isRefused ? checking.problems : change.problems).filter(({ doubt }) => !doubt),
    questions,
    answer(question, answer) {
      const answered = questions.map((other) => (other === question ? { ...other, answer } : other));
      setQuestions(answered);
      // The samples were for the other reading.
      setSteps(undefined);
      change.clear();
      void check(answered);
    },
    isChecking: checking.busy || (!steps && !isRefused),
    isApplying: change.busy,
    lost,
    acceptsLoss,
    setAcceptsLoss,
    checkAgain() {
      change.clear();
      void check();
    },
    apply: isReady ? apply : undefined,
  };
}
