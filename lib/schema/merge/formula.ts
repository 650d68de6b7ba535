import { namesIn, writeFormula } from "../../formula/saved";
import type { SavedFormula } from "../../models/definitions";
import { assign, type Draft } from "../draft";

/** Sets a formula from its text. The names in it become ids when the definitions are checked. */
export function mergeFormula<Role extends string | number>(
  draft: Draft,
  formulas: Partial<Record<Role, SavedFormula>>,
  role: Role,
  text: string | null | undefined,
): void {
  if (text === undefined) return;
  const saved = formulas[role];
  assign(formulas, String(role), text?.trim() ? [text] : null);
  if (!saved || writeFormula(saved, draft.before) !== text) return;

  // Unchanged text keeps its ids, so an exported blueprint can rename a field without editing the formulas that use
  // it.
  draft.later((catalog) => {
    const hasNewHolder = namesIn(saved).some((name) => {
      const id = "field" in name ? name.field : undefined;
      const old = draft.before.findField(id);
      const model = catalog.findModel(old?.model.id);
      const fields = old?.action
        ? model?.actions?.find((one) => one.id === old.action?.id)?.ask
        : model?.fields;
      return old && (fields?.find(({ key }) => key === old.field.key)?.id ?? id) !== id;
    });
    if (!hasNewHolder && !draft.usesNewKeys) formulas[role] = saved;
  });
}
