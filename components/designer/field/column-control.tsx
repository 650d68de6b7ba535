"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { fieldTypes } from "@/lib/fields";
import { type AdoptedModel, fullName, readOnlyCause } from "@/lib/models/tables";
import { Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { KeyList } from "../naming/key-list";
import { columnsFor, columnsOf } from "./table-limits";
import { type FieldDraft, startingRules, withoutStartingRules } from "./use-field-draft";

interface ColumnControlProps {
  model: AdoptedModel;
  isNew: boolean;
  editor: FieldDraft;
}

/** Where a field of an adopted model keeps its values, which only a new field can choose. */
export function ColumnControl({
  model,
  isNew,
  editor: { draft, check, set },
}: ColumnControlProps): ReactNode {
  const t = useTranslations("designer.table");
  const chosen = columnsOf(draft);
  const offered = isNew ? columnsFor(model, draft.type).map(({ name }) => name) : [];
  const error = check.problemAt("column")?.message;
  if (offered.length === 0) {
    const code = (name: ReactNode): ReactNode => <code className="text-xs text-ink">{name}</code>;
    const params = { count: chosen.length, columns: chosen.join(", "), table: fullName(model.table), code };
    return (
      fieldTypes[draft.type].kind && (
        <p className="text-muted">
          {chosen.length > 0 ? t.rich("inColumn", params) : t("beside")}
          {error && (
            <span role="alert" className="block text-xs text-danger">
              {error}
            </span>
          )}
        </p>
      )
    );
  }
  // A column already has values and a default, so a new field's starting rules do not apply to it.
  const chooseColumn = (column: string | undefined): void =>
    set({ column, ...(column ? withoutStartingRules(draft.type) : startingRules(draft.type)) });
  const isReference = draft.type === "reference";
  const isRequired = readOnlyCause(model) !== undefined;
  const help = [isReference && t("columnsHelp"), !isRequired && t("noColumnHelp")].filter(Boolean).join(" ");
  return (
    <Labelled label={t(isReference ? "columns" : "column")} help={help} error={error} required={isRequired}>
      {(control) =>
        isReference ? (
          <KeyList
            control={control}
            options={offered.map((name) => [name, name])}
            value={chosen}
            addLabel={t("addColumn")}
            onChange={(names) => set({ column: names.length > 0 ? names : undefined })}
          />
        ) : (
          <Select
            {...control}
            value={chosen[0] ?? ""}
            onChange={({ target }) => chooseColumn(target.value || undefined)}
          >
            <option value="">{t("noColumn")}</option>
            {offered.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </Select>
        )
      }
    </Labelled>
  );
}
