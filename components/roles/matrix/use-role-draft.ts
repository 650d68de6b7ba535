import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useMemo, useState } from "react";
import { sameJson } from "@/lib/json";
import type { Role } from "@/lib/models/roles";
import type { WordedProblem } from "@/lib/problems";
import type { Blueprint, GrantBlueprint } from "@/lib/schema/blueprint";
import { exportRole } from "@/lib/schema/export";
import { ApiError, useApi } from "../../api";
import { useSchemaChange } from "../../changes/use-schema-change";
import { useDesigner } from "../../designer/designer-context";
import { roleChange } from "../../designer/patches";
import { tablesOf } from "../../designer/rows/tables";
import { useViewerLocale } from "../../locale";
import { useAction } from "../../use-action";
import { agreeOn, rebased, withoutBlanks } from "./grants";
import type { Design } from "./offers";

export interface RoleDraft {
  design: Design;
  grants: GrantBlueprint[];
  isDirty: boolean;
  busy: boolean;
  problems: WordedProblem[];
  set(grants: GrantBlueprint[]): void;
  save(): void;
  discard(): void;
}

/** A role's grants while they are edited. They are saved together, so that no user meets them half done. */
export function useRoleDraft(role: Role): RoleDraft {
  const t = useTranslations("roles");
  const api = useApi();
  const router = useRouter();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const comparing = useAction();
  const change = useSchemaChange();
  const [edit, setEdit] = useState<{ base: GrantBlueprint[]; grants: GrantBlueprint[] }>();
  const design = useMemo(
    () => ({
      catalog,
      tables: new Map(catalog.models.map((model) => [model, tablesOf(catalog, model, locale)])),
    }),
    [catalog, locale],
  );

  const stored = exportRole(catalog, role).grants;
  const exists = ({ model }: GrantBlueprint): boolean => catalog.models.some(({ key }) => key === model);
  const grants = edit ? rebased(edit.grants, edit.base, stored).filter(exists) : stored;
  const meant = withoutBlanks(grants, stored);
  const isDirty = catalog.models.some(({ key }) => !agreeOn(key, meant, stored));
  const busy = comparing.busy || change.busy;
  const clearProblems = (): void => [comparing, change].forEach(({ clear }) => clear());

  // The list is replaced whole, so one that is out of date would give back what someone else has taken away.
  const send = async (): Promise<void> => {
    const { roles = [] } = await api<Blueprint>("GET", "schema");
    if (!sameJson(roles.find(({ key }) => key === role.key)?.grants, stored)) {
      router.refresh();
      throw new ApiError(409, [{ path: "", code: "internal", message: t("overtaken") }]);
    }
    const blueprint = roleChange({ key: role.key, grants: meant });
    await change.apply({ blueprint }, { onApplied: () => setEdit(undefined) });
  };

  return {
    design,
    grants,
    isDirty,
    busy,
    problems: [...comparing.problems, ...change.problems],
    set(changed) {
      // It would be lost when the save ends.
      if (busy) return;
      clearProblems();
      setEdit({ base: stored, grants: changed });
    },
    save() {
      if (isDirty && !busy) void comparing.run(send);
    },
    discard() {
      clearProblems();
      setEdit(undefined);
    },
  };
}
