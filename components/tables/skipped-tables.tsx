import type { ReactNode } from "react";
import { groupBy } from "@/lib/group-by";
import { Disclosure } from "../ui/disclosure";

interface SkippedTablesProps {
  summary: string;
  tables: { table: string; reason?: string }[];
}

/** Collapsed and grouped by reason, because one table may have hundreds of partitions. */
export function SkippedTables({ summary, tables }: SkippedTablesProps): ReactNode {
  return (
    tables.length > 0 && (
      <Disclosure summary={summary}>
        <dl className="space-y-2 pb-1">
          {[...groupBy(tables, ({ reason }) => reason)].map(([reason, alike]) => (
            <div key={reason}>
              <dt className="font-mono text-xs wrap-anywhere">
                {alike.map(({ table }) => table).join(", ")}
              </dt>
              <dd className="text-muted">{reason}</dd>
            </div>
          ))}
        </dl>
      </Disclosure>
    )
  );
}
