import { Lock } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ModelSummary } from "@/lib/records/describe/model-summary";

/** Says why an adopted model's records cannot be changed, if they cannot. */
export function ReadOnlyBar({ model: { table } }: { model: ModelSummary }): ReactNode {
  const t = useTranslations("tables.readOnlyBecause");
  return (
    table?.readOnly && (
      <p role="note" className="flex shrink-0 gap-2 border-b bg-panel px-4 py-2 text-muted">
        <Lock className="mt-0.5 size-3.5" />
        {t(table.readOnly, { link: table.link ?? "" })}
      </p>
    )
  );
}
