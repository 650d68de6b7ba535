import { quoteText } from "@/lib/formula/syntax";
import type { Reference } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordData } from "@/lib/records/record";
import { type Condition, endOf, rowsOf } from "../../conditions/condition";
import { readCondition } from "../../conditions/read-condition";
import type { Scope } from "../../conditions/scope";

/** A list's filter is one formula. Each part between its top-level `and`s is shown as a chip. */
export interface Chips {
  filter: string;
  parts: Condition[];
}

/** Gives no records where the user may not read the model. */
type Find = (modelKey: string, filter: string) => Promise<RecordData[]>;

/** A record that is gone, or that the user may not read, has no title. */
async function linkTo(find: Find, { targets }: FieldView, id: string): Promise<Reference> {
  const found = await Promise.all(targets.map(({ key }) => find(key, `_id = ${quoteText(id)}`)));
  const [record] = found.flat();
  return { id, model: record?.model ?? "", title: record?.title ?? null };
}

export async function readChips(filter: string, scope: Scope, timeZone: string, find: Find): Promise<Chips> {
  const all = readCondition(filter, scope, timeZone);
  // A filter holds a reference's id, and its chip shows the title.
  await Promise.all(
    rowsOf(all).map(async (row) => {
      if (row.kind === "formula" || !row.subject || typeof row.value !== "string") return;
      const field = endOf(row.subject);
      if (field.targets.length > 0 && row.operator !== "mentions") {
        row.value = await linkTo(find, field, row.value);
      }
    }),
  );
  return { filter, parts: all.joiner === "and" ? all.parts : [all] };
}
