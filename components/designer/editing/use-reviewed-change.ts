import { useMemo, useState } from "react";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { problemsOf } from "../../api";
import { type ChangeRequest, needsReview } from "../../changes/requests";
import { useSchemaChange } from "../../changes/use-schema-change";
import { useSendChange } from "../../changes/use-send-change";
import { type Action, useAction } from "../../use-action";

/** What the plan's dialog needs. */
export interface Review {
  request: ChangeRequest;
  /** Absent where the dry run has a question for the user. */
  steps?: WordedStep[];
  onApplied(): void;
  onClose(): void;
}

export interface ReviewedChange extends Omit<Action, "run"> {
  review?: Review;
  apply(request: ChangeRequest, onApplied: () => void): void;
  /** Makes a dry run, and applies the change at once if no stored value would change. */
  planFirst(request: ChangeRequest, onApplied: () => void): void;
}

export function useReviewedChange(): ReviewedChange {
  const send = useSendChange();
  const planning = useAction();
  const change = useSchemaChange();
  const [review, setReview] = useState<Review>();
  return {
    review,
    busy: planning.busy || change.busy,
    problems: useMemo(() => [...planning.problems, ...change.problems], [planning.problems, change.problems]),
    clear() {
      planning.clear();
      change.clear();
    },
    apply: (request, onApplied) => change.apply(request, { onApplied }),
    planFirst: (request, onApplied) =>
      planning.run(async () => {
        const { steps } = await send(request, { dryRun: true }).catch((error) => {
          if (problemsOf(error).some(({ doubt }) => doubt)) return { steps: undefined };
          throw error;
        });
        if (steps && !needsReview(steps)) return change.apply(request, { onApplied });
        setReview({ request, steps, onApplied, onClose: () => setReview(undefined) });
      }),
  };
}
