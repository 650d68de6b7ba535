"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/json";
import type { AdoptedModel } from "@/lib/models/tables";
import { Problems } from "../../problems";
import { EditingDialog } from "../../ui/editing-dialog";
import { Labelled } from "../../ui/labelled";
import { KeyList } from "./key-list";
import { modelChange, TABLE_PROPERTY } from "../editing/patches";
import { useCheckedChange } from "../editing/use-checked-change";

/** Declares which columns tell a table's rows apart, where the database does not. */
export function KeyDialog({
  model: { key, table },
  onClose,
}: {
  model: AdoptedModel;
  onClose(): void;
}): ReactNode {
  const t = useTranslations("designer.table");
  const saved = table.declaredKey ?? [];
  const [names, setNames] = useState(saved);
  const check = useCheckedChange(
    modelChange({ key, table: { key: names.length > 0 ? names : null } }),
    TABLE_PROPERTY,
  );
  return (
    <EditingDialog
      title={t("declareKey")}
      place="center"
      isDirty={!sameJson(names, saved)}
      busy={check.busy}
      onSubmit={() => check.submit(onClose)}
      onClose={onClose}
    >
      <p className="text-muted">{t("keyBody")}</p>
      <Problems problems={check.problemsOutside(["key"])} />
      <Labelled label={t("columns")} help={t("keyHelp")} error={check.problemAt("key")?.message}>
        {(control) => (
          <KeyList
            control={control}
            options={table.columns.map(({ name }) => [name, name])}
            value={names}
            addLabel={t("addColumn")}
            onChange={setNames}
          />
        )}
      </Labelled>
    </EditingDialog>
  );
}
