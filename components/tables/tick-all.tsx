import type { ComponentProps, ReactNode } from "react";
import type { SurveyedTable } from "@/lib/schema/adopt/survey";
import { Checkbox } from "../ui/controls";
import type { Adoption } from "./use-adoption";

type TickAllProps = ComponentProps<"input"> & { tables: SurveyedTable[]; adoption: Adoption };

export function TickAll({ tables, adoption, ...props }: TickAllProps): ReactNode {
  const due = tables.filter(adoption.isDue);
  const count = due.filter((table) => adoption.ticked.includes(table)).length;
  if (due.length === 0) return <span className="w-4 shrink-0" />;
  return (
    <Checkbox
      {...props}
      ref={(box) => {
        if (box) box.indeterminate = count > 0 && count < due.length;
      }}
      checked={count === due.length}
      onChange={({ target }) => adoption.tick(due, target.checked)}
    />
  );
}
