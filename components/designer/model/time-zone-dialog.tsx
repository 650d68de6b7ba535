"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { AdoptedModel } from "@/lib/models/tables";
import { Problems } from "../../problems";
import { TimeZoneField } from "../../site/time-zone-field";
import { EditingDialog } from "../../ui/editing-dialog";
import { modelChange, TABLE_PROPERTY } from "../editing/patches";
import { useCheckedChange } from "../editing/use-checked-change";

/** Declares the zone of a table's `timestamp` columns. */
export function TimeZoneDialog({
  model: { key, table },
  onClose,
}: {
  model: AdoptedModel;
  onClose(): void;
}): ReactNode {
  const t = useTranslations("designer.table");
  const saved = table.timeZone ?? "UTC";
  const [zone, setZone] = useState(saved);
  const check = useCheckedChange(
    modelChange({ key, table: { timeZone: zone === "UTC" ? null : zone } }),
    TABLE_PROPERTY,
  );
  const problem = check.problemAt("timeZone");
  const columns = table.columns.flatMap(({ name, type }) => (type === "timestamp" ? name : []));
  return (
    <EditingDialog
      title={t("changeTimeZone")}
      place="center"
      isDirty={zone !== saved}
      busy={check.busy}
      onSubmit={() => check.submit(onClose)}
      onClose={onClose}
    >
      <p className="text-muted">{t("timeZoneBody", { columns: columns.join(", ") })}</p>
      <Problems problems={check.problemsOutside(["timeZone"])} />
      <TimeZoneField
        value={zone}
        label={t("timeZoneLabel")}
        help={t("timeZoneHelp")}
        problems={problem ? [{ ...problem, path: "timeZone" }] : []}
        onChange={setZone}
      />
    </EditingDialog>
  );
}
