"use client";

import { Database } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { type AdoptedModel, fullName, hasLocalTimes, keyNames, readOnlyCause } from "@/lib/models/tables";
import { tablesAddress } from "../../addresses";
import { zoneLabel } from "../../site/time-zones";
import { Button } from "../../ui/button";

/** The table behind an adopted model. */
export function TableSummary({
  model,
  onOpen,
}: {
  model: AdoptedModel;
  onOpen(dialog: "key" | "timeZone"): void;
}): ReactNode {
  const t = useTranslations();
  const { table } = model;
  const [key, cause] = [keyNames(table), readOnlyCause(model)];
  const facts = [
    t(`tables.kinds.${table.kind}`),
    table.link && t("tables.link", { name: table.link }),
    key.length > 0 &&
      t(`designer.table.${table.declaredKey ? "declaredKey" : "ownKey"}`, { columns: key.join(", ") }),
    hasLocalTimes(table) && t("designer.table.timeZone", { zone: zoneLabel(table.timeZone ?? "UTC") }),
    cause && t(`tables.readOnly.${cause}`),
  ];
  return (
    <div className="flex flex-wrap items-center gap-2.5 rounded-lg border p-2.5">
      <span className="grid size-8 shrink-0 place-items-center rounded-md bg-accent-soft text-accent">
        <Database />
      </span>
      <div className="min-w-40 flex-1 wrap-anywhere">
        <a href={tablesAddress(table.link)} className="rounded-xs font-medium hover:underline">
          {fullName(table)}
        </a>
        <p className="text-xs text-muted">{facts.filter(Boolean).join(" · ")}</p>
      </div>
      {(key.length === 0 || table.declaredKey) && (
        <Button onClick={() => onOpen("key")}>
          {t(`designer.table.${table.declaredKey ? "changeKey" : "declareKey"}`)}
        </Button>
      )}
      {hasLocalTimes(table) && (
        <Button onClick={() => onOpen("timeZone")}>{t("designer.table.changeTimeZone")}</Button>
      )}
    </div>
  );
}
