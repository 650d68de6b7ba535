import { useEffect, useEffectEvent, useRef, useState } from "react";
import { localeForAnswers } from "@/lib/fields/written/conventions";
import type { Ambiguity, WordedProblem } from "@/lib/problems";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { hidesRecords } from "@/lib/schema/plan/steps";
import { problemsOf } from "../api";
import { useAction } from "../use-action";
import { type ChangeAnswer, type ChangeRequest, countLost } from "./requests";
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
  /** An exact plan removes models or fields that hold values, though nobody asked for each by name. */
  removesData: boolean;
  /** What the site has and the blueprint lacks. */
  left: string[];
  isExact: boolean;
  setExact(isExact: boolean): void;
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
  const [left, setLeft] = useState<string[]>([]);
  const [isExact, setIsExact] = useState(false);
  const latest = useRef<Promise<ChangeAnswer>>(undefined);

  const check = (asked = questions, exact = isExact): Promise<void> =>
    checking.run(async () => {
      const sent = (latest.current = send(request, { dryRun: true, exact, locale: localeOf(asked) }));
      await Promise.allSettled([sent]);
      // A check that has been overtaken ends as the later one does, so that it neither sets nor clears a problem.
      const plan = await (latest.current ?? sent).catch((error) => {
        const ambiguities = problemsOf(error).flatMap(({ doubt }) => doubt ?? []);
        // One answer holds for all numbers, and one for all dates.
        const byKind = new Map(ambiguities.map((ambiguity) => [ambiguity.kind, { ambiguity }]));
        if (byKind.size > 0 && asked.length === 0) setQuestions([...byKind.values()]);
        throw error;
      });
      if (sent !== latest.current) return;
      setSteps(plan.steps);
      setLeft(plan.left ?? []);
      // The tick was given for other values.
      setAcceptsLoss(false);
    });
  const start = useEffectEvent(() => known ?? check());
  useEffect(() => void start(), []);

  const isRefused = checking.problems.length > 0;
  const lost = isRefused ? 0 : countLost(steps ?? []);
  const removesData = isExact && !isRefused && hidesRecords(steps ?? []);
  const isAccepted = acceptsLoss || (lost === 0 && !removesData);
  const isReady = !isRefused && !checking.busy && steps?.length && isAccepted;
  // A refusal often means that the records have changed since the plan was made.
  const apply = (): void =>
    void change.apply(request, {
      allowLoss: lost > 0,
      exact: isExact,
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
    removesData,
    left: steps && !isRefused ? left : [],
    isExact,
    setExact(exact) {
      setIsExact(exact);
      setSteps(undefined);
      change.clear();
      void check(questions, exact);
    },
    acceptsLoss,
    setAcceptsLoss,
    checkAgain() {
      change.clear();
      void check();
    },
    apply: isReady ? apply : undefined,
  };
}
