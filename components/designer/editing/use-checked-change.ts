import { useEffect, useMemo, useState } from "react";
import { isUnfinished } from "@/lib/formula/error";
import { parseJson, stringifyJson } from "@/lib/json";
import type { Problem, WordedProblem } from "@/lib/problems";
import { conversionsBetween } from "@/lib/schema/convert/conversions";
import { planChange } from "@/lib/schema/plan";
import { useWording } from "../../problems";
import { useDesigner } from "../designer-context";
import type { Patch } from "./patches";
import { type Review, useReviewedChange } from "./use-reviewed-change";

export interface CheckedChange {
  busy: boolean;
  /** Set while a change that touches values waits for its plan to be accepted. */
  review?: Review;
  /** Whether the planner accepts the change, whatever else is wrong and whatever is shown so far. */
  isPlannable: boolean;
  /** The problem with one property of the item being edited. */
  problemAt(property: string): WordedProblem | undefined;
  /** The problems that belong to none of the given properties. */
  problemsOutside(properties: string[]): WordedProblem[];
  submit(then: () => void): void;
}

const isInFormula = (problem: Problem): boolean => problem.position !== undefined && !isUnfinished(problem);

/**
 * Checks a change in the browser as it is typed, with the planner that the server uses. Mistakes in a formula
 * show at once, and the rest on saving, when only the server can say whether the records allow it.
 */
export function useCheckedChange(
  blueprint: Patch,
  itemPath: RegExp,
  own: Problem[] = [],
  isShownAtOnce = isInFormula,
): CheckedChange {
  const { catalog, siteLanguage } = useDesigner();
  const word = useWording();
  const change = useReviewedChange();
  const [submitted, setSubmitted] = useState<{ text: string }>();
  const text = stringifyJson(blueprint);
  const planned = useMemo(
    () => planChange(catalog, parseJson(text), siteLanguage),
    [catalog, text, siteLanguage],
  );
  const found = [...own, ...planned.problems];
  const shown = change.busy ? [] : found.filter((problem) => submitted || isShownAtOnce(problem));
  const problems = [
    ...shown.map((problem) => ({ ...problem, message: word(problem) })),
    ...(submitted?.text === text ? change.problems : []),
  ];
  const propertyOf = ({ path }: WordedProblem): string | undefined => itemPath.exec(path)?.[1];

  useEffect(() => {
    if (!submitted) return;
    const [first] = document.querySelectorAll<HTMLElement>(
      "[role=dialog] :is([aria-invalid=true], [role=alert])",
    );
    first?.scrollIntoView({ block: "center" });
    if (first?.role === "alert") first.tabIndex = -1;
    first?.focus();
  }, [submitted, change.problems]);

  return {
    busy: change.busy,
    review: change.review,
    isPlannable: planned.problems.length === 0,
    problemAt: (property) => problems.find((problem) => propertyOf(problem) === property),
    problemsOutside: (properties) =>
      problems.filter((problem) => !properties.includes(propertyOf(problem) ?? "")),
    submit(then) {
      change.clear();
      setSubmitted({ text });
      if (found.length > 0) return;
      const mayTouchValues =
        conversionsBetween(catalog, planned.after).length > 0 ||
        planned.steps.some(({ properties }) => properties?.includes("extends"));
      (mayTouchValues ? change.planFirst : change.apply)({ blueprint }, then);
    },
  };
}
