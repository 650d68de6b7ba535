"use client";

import { ChevronRight } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import type { Model } from "@/lib/models/definitions";
import { carriedCurrency } from "../../conditions/values/number-display";
import { fieldUi } from "../../fields";
import { useModelPicker } from "../../fields/reference/use-model-picker";
import { ProblemText } from "../../problems";
import { CheckboxRow } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { FormulaInput } from "../formula/formula-input";
import { mayBeUnique, mayBeWritten } from "./table-limits";
import { type FieldDraft, withoutStartingRules } from "./use-field-draft";

export const FLAGS = ["required", "unique", "readOnly"] as const;
export const CONDITIONS = [
  "defaultFormula",
  "updateFormula",
  "visibleWhen",
  "requiredWhen",
  "readOnlyWhen",
] as const;

/** What every field whose value is typed can have: its flags and its default. */
export function FieldRules({
  model,
  editor: { draft, check, defaultInput, set },
}: {
  model: Model;
  editor: FieldDraft;
}): ReactNode {
  const t = useTranslations("designer");
  const picker = useModelPicker([draft.to ?? []].flat() as string[]);
  const { Input, startsAs } = fieldUi[draft.type];
  const isStored = fieldTypes[draft.type].kind !== undefined;
  // A flag that is set but not allowed stays visible, so that it can be turned off.
  const barred = {
    required: false,
    unique: !mayBeUnique(model, draft) && !draft.unique,
    readOnly: !mayBeWritten(model, draft) && draft.readOnly === true,
  };
  const defaultProblem = check.problemAt("default");
  return (
    <>
      <div>
        {FLAGS.filter((flag) => (isStored || flag !== "unique") && !barred[flag]).map((flag) => {
          const problem = check.problemAt(flag);
          return (
            <div key={flag}>
              {flag === "required" && startsAs !== undefined ? (
                <CheckboxRow
                  hint={t("flags.undecided.help")}
                  checked={draft.required !== true}
                  onChange={({ target }) =>
                    set(
                      target.checked
                        ? withoutStartingRules(draft.type)
                        : { required: true, default: draft.default ?? startsAs },
                    )
                  }
                >
                  {t("flags.undecided.label")}
                </CheckboxRow>
              ) : (
                <CheckboxRow
                  hint={t(`flags.${flag}.help`)}
                  checked={draft[flag] === true}
                  onChange={({ target }) => set({ [flag]: target.checked || undefined })}
                >
                  {t(`flags.${flag}.label`)}
                </CheckboxRow>
              )}
              {problem && (
                <p role="alert" className="mb-1 ps-6 text-xs text-danger">
                  <ProblemText problem={problem} />
                </p>
              )}
            </div>
          );
        })}
        {isStored && barred.unique && <p className="mt-1 text-xs text-muted">{t("table.noUnique")}</p>}
        {barred.readOnly && <p className="mt-1 text-xs text-muted">{t("table.staysReadOnly")}</p>}
      </div>
      {isStored && (
        <Labelled
          label={t("default")}
          help={`${t(draft.column ? "table.defaultHelp" : "defaultHelp")} ${t("defaultFromField", { section: t("conditions") })}`}
          error={defaultProblem?.message}
        >
          {(control) => (
            <Input
              {...defaultInput}
              picker={picker}
              control={{ ...control, disabled: draft.type === "reference" && !draft.to }}
            />
          )}
        </Labelled>
      )}
    </>
  );
}

export function FieldConditions({
  model,
  editor: { draft, check, set },
}: {
  model: Model;
  editor: FieldDraft;
}): ReactNode {
  const t = useTranslations("designer");
  const { catalog } = useDesigner();
  const { kind, generated } = fieldTypes[draft.type];
  const roles = CONDITIONS.filter(
    (role) => role === "visibleWhen" || (!generated && (kind || role.endsWith("When"))),
  );
  const [isOpen, setOpen] = useState(roles.some((role) => draft[role]));
  if (!isOpen && roles.some((role) => check.problemAt(role))) setOpen(true);
  return (
    <details
      open={isOpen}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
      className="group border-t pt-3"
    >
      <summary className="flex h-7 list-none items-center gap-1 rounded-sm font-medium">
        <ChevronRight className="text-muted group-open:rotate-90 rtl:not-group-open:rotate-180" />
        {t("conditions")}
      </summary>
      <div className="mt-2 space-y-4">
        {roles.map((role) => (
          <FormulaInput
            key={role}
            label={t(`roles.${role}.label`)}
            example={t(`roles.${role}.help`)}
            subject={model}
            gives={role === "defaultFormula" || role === "updateFormula" ? "value" : "condition"}
            result={draft}
            offersUser
            offersRandom={role === "defaultFormula"}
            suggest={() => []}
            value={draft[role] as string | undefined}
            problem={check.problemAt(role)}
            onChange={(formula) =>
              set({
                [role]: formula,
                ...(role === "defaultFormula" && carriedCurrency(catalog, model.key, draft, formula)),
              })
            }
          />
        ))}
      </div>
    </details>
  );
}
