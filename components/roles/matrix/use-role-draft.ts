import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useMemo, useState } from "react";
import type { Role } from "@/lib/models/roles";
import type { WordedProblem } from "@/lib/problems";
import type { GrantBlueprint } from "@/lib/schema/blueprint";
import { exportRole } from "@/lib/schema/kinds/roles";
import { useSchemaChange } from "../../changes/use-schema-change";
import { useDesigner } from "../../designer/designer-context";
import { roleChange } from "../../designer/editing/patches";
import { tablesOf } from "../../designer/rows/tables";
import { useViewerLocale } from "../../locale";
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

/** A role's grants while they are edited. They are saved together, so that no user gets a half-edited role. */
export function useRoleDraft(role: Role): RoleDraft {
  const t = useTranslations("roles");
  const router = useRouter();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const { apply, busy, clear, problems } = useSchemaChange();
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

  return {
    design,
    grants,
    isDirty,
    busy,
    problems: problems.map((problem) =>
      problem.code === "definitions_clash" ? { ...problem, message: t("overtaken") } : problem,
    ),
    set(changed) {
      // It would be lost when the save ends.
      if (busy) return;
      clear();
      setEdit({ base: stored, grants: changed });
    },
    save() {
      if (!isDirty || busy) return;
      const blueprint = roleChange({ key: role.key, grants: meant });
      // After a clash the edits are laid over the other person's change, and can be saved again.
      void apply({ blueprint }, { onApplied: () => setEdit(undefined), onRefused: () => router.refresh() });
    },
    discard() {
      clear();
      setEdit(undefined);
    },
  };
}
