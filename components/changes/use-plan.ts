import { useEffect, useEffectEvent, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Step } from "@/lib/schema/steps";
import { useApi } from "../api";
import { useAction } from "../use-action";
import { type ChangeRequest, countLost, sendChange } from "./requests";
import { useSchemaChange } from "./use-schema-change";

export interface ReviewedPlan {
  /** Absent until the server has answered, and when it refuses. */
  steps?: Step[];
  problems: WordedProblem[];
  isChecking: boolean;
  isApplying: boolean;
  lost: number;
  acceptsLoss: boolean;
  setAcceptsLoss(accepts: boolean): void;
  checkAgain(): void;
  /** Absent while the plan cannot be carried out. */
  apply?(): void;
}

/** A change from its dry run to its end. `known` saves the first dry run, where one has been made. */
export function usePlan(request: ChangeRequest, onApplied: () => void, known?: Step[]): ReviewedPlan {
  const api = useApi();
  const checking = useAction();
  const change = useSchemaChange();
  const [steps, setSteps] = useState(known);
  const [acceptsLoss, setAcceptsLoss] = useState(false);

  const check = (): Promise<void> =>
    checking.run(async () => {
      const plan = await sendChange(api, request, "dryRun");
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
  const apply = (): void => void change.apply(request, { allowLoss: lost > 0, onApplied, onRefused: check });
  return {
    steps: isRefused ? undefined : steps,
    problems: isRefused ? checking.problems : change.problems,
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
