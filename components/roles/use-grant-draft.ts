import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useState } from "react";
import { sameJson } from "@/lib/json";
import type { WordedProblem } from "@/lib/problems";
import type { Blueprint, GrantBlueprint, RoleBlueprint } from "@/lib/schema/blueprint";
import { ApiError, useApi } from "../api";
import { useSchemaChange } from "../changes/use-schema-change";
import { roleChange } from "../designer/patches";
import { type CheckedChange, useCheckedChange } from "../designer/use-checked-change";
import { useAction } from "../use-action";

export interface GrantDraft {
  draft: GrantBlueprint;
  isDirty: boolean;
  busy: boolean;
  check: CheckedChange;
  /** Those that are not of the draft itself. */
  problems: WordedProblem[];
  set(change: Partial<GrantBlueprint>): void;
  /** Drops what spoke of the old model's fields. */
  setModel(key: string): void;
  save(): void;
  remove(): void;
}

const GRANT_PROPERTY = /^roles\.\w+\.grants\.\d+\.(\w+)/;
const BLANK: GrantBlueprint = { model: "", actions: ["read"] };

/** A grant while it is edited. Grants have no keys, so the saved one is known by what it says. */
export function useGrantDraft(
  role: RoleBlueprint,
  saved: GrantBlueprint | undefined,
  onDone: () => void,
): GrantDraft {
  const t = useTranslations("roles");
  const api = useApi();
  const router = useRouter();
  const comparing = useAction();
  const removal = useSchemaChange();
  const [draft, setDraft] = useState(saved ?? BLANK);

  const found = role.grants.findIndex((grant) => sameJson(grant, saved));
  const place = found < 0 ? role.grants.length : found;
  const changeTo = (...replacement: GrantBlueprint[]) =>
    roleChange({ key: role.key, grants: role.grants.toSpliced(place, 1, ...replacement) });
  const check = useCheckedChange(changeTo(draft), GRANT_PROPERTY);

  // The list is replaced whole, so one that is out of date would give back what someone else has taken away.
  const unlessOvertaken = (send: () => unknown): void =>
    void comparing.run(async () => {
      const { roles = [] } = await api<Blueprint>("GET", "schema");
      if (sameJson(roles.find(({ key }) => key === role.key)?.grants, role.grants)) return send();
      router.refresh();
      throw new ApiError(409, [{ path: "", code: "internal", message: t("overtaken") }]);
    });

  return {
    draft,
    check,
    isDirty: !sameJson(draft, saved ?? BLANK),
    busy: comparing.busy || check.busy || removal.busy,
    problems: [...comparing.problems, ...removal.problems],
    set: (change) => setDraft({ ...draft, ...change }),
    setModel: (model) => setDraft({ model, actions: draft.actions }),
    save: () => unlessOvertaken(() => check.submit(onDone)),
    remove: () => unlessOvertaken(() => removal.apply({ blueprint: changeTo() }, { onApplied: onDone })),
  };
}
