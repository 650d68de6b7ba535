import { isUnfinished } from "@/lib/formula/error";
import { limits } from "@/lib/limits";
import type { Model } from "@/lib/models/definitions";
import { isKey, suggestKey } from "@/lib/models/keys";
import type { Problem, WordedProblem } from "@/lib/problems";
import { pathOf } from "@/lib/schema/blueprint";
import type { Patch } from "../editing/patches";
import { type CheckedChange, useCheckedChange } from "../editing/use-checked-change";

/** An action or an automation that is being edited. */
interface Edited {
  model: Model;
  list: "actions" | "automations";
  key: string;
  savedKey: string | undefined;
  /** Including its saved key. */
  taken: string[];
}

export interface StepsCheck extends CheckedChange {
  /** All of them, with paths that start at the action or the automation. */
  problems: WordedProblem[];
}

const ITEM_PATH = /^models\.\w+\.(?:actions|automations)\.\w+\./;

const ITEM_PROPERTY = new RegExp(`${ITEM_PATH.source}(\\w+)`);

/** What a step that has only just been added lacks. */
const NOT_YET = ["step_sets_nothing", "unknown_target", "step_text_missing", "expected_key"];

function isShownAtOnce(problem: Problem): boolean {
  const isMistake = /^(steps\.\d|every$)/.test(problem.path.replace(ITEM_PATH, ""));
  return (
    (isMistake || problem.position !== undefined) && !isUnfinished(problem) && !NOT_YET.includes(problem.code)
  );
}

/** Until it has a key of its own it is checked under a free one, so that its steps' problems show meanwhile. */
export function useStepsCheck(edited: Edited, changeUnder: (key: string) => Patch): StepsCheck {
  const { model, list, savedKey } = edited;
  const taken = edited.taken.filter((key) => key !== savedKey);
  const fault = !isKey(edited.key) ? "expected_key" : taken.includes(edited.key) && "key_taken";
  const key = fault ? (savedKey ?? suggestKey("new", taken, "new")) : edited.key;
  const params = { name: edited.key, max: limits.keyLength };
  const own: Problem[] = fault ? [{ path: `${pathOf(model)}.${list}.${key}.key`, code: fault, params }] : [];
  const check = useCheckedChange(changeUnder(key), ITEM_PROPERTY, own, isShownAtOnce);
  return {
    ...check,
    problems: check
      .problemsOutside([])
      .map((problem) => ({ ...problem, path: problem.path.replace(ITEM_PATH, "") })),
  };
}
