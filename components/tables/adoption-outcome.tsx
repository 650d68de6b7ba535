"use client";

import { CircleCheck, Undo2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Adopted } from "@/lib/schema/adopt";
import { useSchemaChange } from "../changes/use-schema-change";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { SkippedTables } from "./skipped-tables";

export function AdoptionOutcome({
  outcome: { change, models, steps, skipped },
  onUndone,
}: {
  outcome: Adopted;
  onUndone(): void;
}): ReactNode {
  const t = useTranslations();
  const undoing = useSchemaChange();
  const removed = steps.filter(({ action }) => action === "removeModel").length;
  const said = [
    models.length > 0 && t("tables.adopted", { count: models.length }),
    removed > 0 && t("tables.removed", { count: removed }),
  ].filter(Boolean);
  return (
    <div className="space-y-1 rounded-lg border bg-panel px-3 py-2">
      <div className="flex min-h-8 items-center gap-2">
        <CircleCheck className="text-success" />
        <p role="status" className="flex-1 font-medium">
          {change ? said.join(" ") : t("tables.unchanged")}
        </p>
        {change && (
          <Button
            icon={Undo2}
            busy={undoing.busy}
            onClick={() => undoing.apply({ undoes: change }, { onApplied: onUndone })}
          >
            {t("changes.undo")}
          </Button>
        )}
      </div>
      <SkippedTables summary={t("tables.skipped", { count: skipped.length })} tables={skipped} />
      <Problems problems={undoing.problems} />
    </div>
  );
}
