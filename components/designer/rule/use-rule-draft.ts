import { useState } from "react";
import { sameJson } from "@/lib/json";
import type { Model, Rule } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import type { RuleBlueprint } from "@/lib/schema/blueprint";
import { exportModel } from "@/lib/schema/export";
import { useDesigner } from "../designer-context";
import { patchOf, rulesChange } from "../editing/patches";
import { type CheckedChange, useCheckedChange } from "../editing/use-checked-change";

export interface RuleDraft {
  draft: RuleBlueprint;
  isDirty: boolean;
  check: CheckedChange;
  set(change: Partial<RuleBlueprint>): void;
}

const RULE_PROPERTY = /^models\.\w+\.rules\.\w+\.(\w+)/;
const KEY_STEMS = { unique: "unique", noOverlap: "no_overlap", check: "check" };

/** A rule while it is edited, and the change of definitions that it amounts to. */
export function useRuleDraft(model: Model, type: Rule["type"], rule: Rule | undefined): RuleDraft {
  const { catalog } = useDesigner();
  const [saved] = useState(() => exportModel(catalog, model).rules?.find(({ key }) => key === rule?.key));
  const [initial] = useState((): RuleBlueprint => {
    const taken = catalog.rulesOf(model).map((owned) => owned.rule.key);
    return saved ?? { key: suggestKey(KEY_STEMS[type], taken, "rule"), type };
  });
  const [draft, setDraft] = useState(initial);
  return {
    draft,
    isDirty: !sameJson(draft, initial),
    check: useCheckedChange(rulesChange(model.key, [patchOf(saved, draft)]), RULE_PROPERTY),
    set: (change) => setDraft({ ...draft, ...change }),
  };
}
