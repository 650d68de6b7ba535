import { useState } from "react";
import { sameJson } from "@/lib/json";
import type { Model } from "@/lib/models/definitions";
import type { ActionBlueprint } from "@/lib/schema/blueprint";
import { rolesRunning, runnersPatch } from "../../roles/running";
import { useDesigner } from "../designer-context";
import { patchOf } from "../editing/patches";
import { actionsChange, takenActionKeys } from "./actions";
import { inputDraft, inputsPatch } from "./inputs";
import { type StepsCheck, useStepsCheck } from "./use-steps-check";

export interface ActionDraft {
  draft: ActionBlueprint;
  /** The keys of the roles that may run it. */
  runners: string[];
  isDirty: boolean;
  check: StepsCheck;
  set(change: Partial<ActionBlueprint>): void;
  setRunners(roles: string[]): void;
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

  const taken = takenActionKeys(catalog, model);
  const check = useStepsCheck(
    { model, list: "actions", key: draft.key, savedKey: action?.key, taken },
    (key) => {
      const checked: ActionBlueprint = { ...draft, key };
      const patch = {
        ...patchOf(action && initial.draft, checked),
        ask: sameJson(draft.ask, initial.draft.ask)
          ? undefined
          : inputsPatch(action?.ask ?? [], draft.ask ?? []),
      };
      const roles = runnersPatch(catalog, model, [{ action: key, formerKey: action?.key, roles: runners }]);
      return { ...actionsChange(model.key, [patch]), roles };
    },
  );
  return {
    draft,
    runners,
    isDirty: !sameJson({ draft, runners }, initial),
    check,
    set: (change) => setDraft({ ...draft, ...change }),
    setRunners: (keys) => setRunners(keys.toSorted()),
  };
}
