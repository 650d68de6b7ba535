import { useState } from "react";
import { isUnfinished } from "@/lib/formula/error";
import { sameJson } from "@/lib/json";
import { limits } from "@/lib/limits";
import type { Model } from "@/lib/models/definitions";
import { isKey, suggestKey } from "@/lib/models/keys";
import type { Problem } from "@/lib/problems";
import { type ActionBlueprint, pathOf } from "@/lib/schema/blueprint";
import { rolesRunning, runnersPatch } from "../../roles/running";
import { useDesigner } from "../designer-context";
import { patchOf } from "../editing/patches";
import { type CheckedChange, useCheckedChange } from "../editing/use-checked-change";
import { actionsChange, takenActionKeys } from "./actions";
import { inputDraft, inputsPatch } from "./inputs";

export interface ActionDraft {
  draft: ActionBlueprint;
  /** The keys of the roles that may run it. */
  runners: string[];
  isDirty: boolean;
  check: CheckedChange;
  set(change: Partial<ActionBlueprint>): void;
  setRunners(roles: string[]): void;
}

export const ACTION_PATH = /^models\.\w+\.actions\.\w+\./;

const ACTION_PROPERTY = new RegExp(`${ACTION_PATH.source}(\\w+)`);

/** What a step that has only just been added lacks. */
const NOT_YET = ["step_sets_nothing", "unknown_target"];

function isShownAtOnce(problem: Problem): boolean {
  const isInStep = /^steps\.\d/.test(problem.path.replace(ACTION_PATH, ""));
  return (
    (isInStep || problem.position !== undefined) && !isUnfinished(problem) && !NOT_YET.includes(problem.code)
  );
}

/** An action while it is edited, and the change of definitions that it amounts to. */
export function useActionDraft(model: Model, action: ActionBlueprint | undefined): ActionDraft {
  const { catalog } = useDesigner();
  const [initial] = useState((): Pick<ActionDraft, "draft" | "runners"> => ({
    draft: action ? { ...action, ask: action.ask?.map(inputDraft) } : { key: "", steps: [] },
    runners: action ? rolesRunning(catalog, model, action.key).sort() : [],
  }));
  const [draft, setDraft] = useState(initial.draft);
  const [runners, setRunners] = useState(initial.runners);

  // Until it has a key of its own it is checked under a free one, so that its steps' problems show meanwhile.
  const taken = takenActionKeys(catalog, model).filter((key) => key !== action?.key);
  const fault = !isKey(draft.key) ? "expected_key" : taken.includes(draft.key) && "key_taken";
  const key = fault ? (action?.key ?? suggestKey("action", taken, "action")) : draft.key;
  const own: Problem[] = fault
    ? [
        {
          path: `${pathOf(model)}.actions.${key}.key`,
          code: fault,
          params: { name: draft.key, max: limits.keyLength },
        },
      ]
    : [];

  const checked: ActionBlueprint = { ...draft, key };
  const patch = {
    ...patchOf(action && initial.draft, checked),
    ask: sameJson(draft.ask, initial.draft.ask) ? undefined : inputsPatch(action?.ask ?? [], draft.ask ?? []),
  };
  const roles = runnersPatch(catalog, model, [{ action: key, formerKey: action?.key, roles: runners }]);
  return {
    draft,
    runners,
    isDirty: !sameJson({ draft, runners }, initial),
    check: useCheckedChange(
      { ...actionsChange(model.key, [patch]), roles },
      ACTION_PROPERTY,
      own,
      isShownAtOnce,
    ),
    set: (change) => setDraft({ ...draft, ...change }),
    setRunners: (keys) => setRunners(keys.toSorted()),
  };
}
