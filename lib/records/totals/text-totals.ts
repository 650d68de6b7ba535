import { sql } from "../../db/sql";
import { totalsOf } from "../../formula/dependencies";
import { partsOf } from "../../formula/expression";
import type { Context } from "../../query/context";
import { asText } from "../../query/projection";
import { Select } from "../../query/select";
import { store } from "../../store";

/** Works out again the stored totals that read text, each after those that it uses. Writers must be locked out. */
export async function recomputeTextTotals(context: Context): Promise<void> {
  for (const { model, field, body } of totalsOf(context.catalog)) {
    const slot = context.catalog.definitions.totals?.[field.id]?.slot;
    const readsText = partsOf(body, { deep: true }).some(({ part }) =>
      ["text", "list"].includes(part.type.kind),
    );
    if (slot === undefined || !readsText) continue;
    const select = new Select(context, model);
    const value = select.value(asText(body));
    const { isKnown } = store.total(slot, "text", select.source.alias);
    const values = sql`SELECT ${select.id}, ${value} AS value FROM ${select.from} WHERE ${isKnown}`;
    await store.keepTotals(context.db, model, slot, values);
  }
}
