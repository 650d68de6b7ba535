import { fitsCurrency } from "../../fields/written/numbers";
import type { Model } from "../../models/definitions";
import { quotable } from "../../problems";
import type { Context } from "../../query/context";
import { projectCurrencies } from "../read/currencies";
import { valueOf } from "../record";
import { evaluate } from "../write/evaluate";
import type { PendingRecord } from "../write/pending";

/** Refuses an amount that was written with a currency, such as `12 €`, if its record will have another. */
export async function checkCurrencies(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  const stating = batch.filter(({ amounts }) => amounts.size > 0);
  const fields = [...new Set(stating.flatMap(({ amounts }) => [...amounts.keys()]))];
  const filled = Object.fromEntries(fields.map(({ key }) => [key, "0"]));
  const results = await evaluate(context, model, stating, (projection, select) => {
    const read = projectCurrencies(projection, select, fields);
    return (row) => read(row, filled, fields).currencies ?? {};
  });
  for (const [record, currencies] of results) {
    for (const [field, { text, currency }] of record.amounts) {
      const own = valueOf(currencies, field.key);
      // The message does not name the record's currency, which may be hidden from the writer.
      if (own && !fitsCurrency(currency, own)) {
        record.refuse(field, "not_own_currency", { text: quotable(text) });
      }
    }
  }
}
