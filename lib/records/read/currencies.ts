import { Formulas } from "../../formula/formulas";
import type { Expression } from "../../formula/expression";
import { narrow, root } from "../../formula/expression";
import { currencyOf } from "../../formula/currency";
import type { Field } from "../../models/definitions";
import type { Projection, Reader, Row } from "../../query/projection";
import type { Select } from "../../query/select";
import type { Bindings } from "../../query/select-builder";
import type { InCurrencies, Values } from "../record";

/** Currencies that differ from record to record. They are columns of the query that reads the amounts. */

/** Undefined for a formula whose currency is fixed, or that has none. The reader may give `UNKNOWN_CURRENCY`. */
export function projectCurrency(
  projection: Projection,
  select: Select,
  amount: Expression,
  bindings?: Bindings,
): Reader<string | undefined> | undefined {
  const currency = currencyOf(Formulas.of(select.context.catalog), amount);
  const read = currency && projection.text(select.value(currency, bindings));
  return read && ((row) => read(row) ?? undefined);
}

/** Reads the currencies of a record's `values`. The result has no `currencies` if none of the fields' can differ. */
export function projectCurrencies(
  projection: Projection,
  select: Select,
  fields: Field[],
): (row: Row, values: Values, own: Field[]) => InCurrencies {
  const { context, model } = select;
  const formulas = Formulas.of(context.catalog);
  const readers = fields
    .filter((field) => formulas.hasVaryingCurrency(field))
    .map((field) => {
      const owner = model.fields.includes(field) ? model : context.catalog.ownerOf(field);
      return {
        field,
        read: projectCurrency(
          projection,
          select,
          formulas.field(narrow(root("subject", model), owner), field),
        ),
      };
    });
  if (readers.length === 0) return () => ({});
  return (row, values, own) => {
    const entries = readers.flatMap(({ field, read }) => {
      // An empty input still shows its currency, but an empty result may be so for having several.
      const isShown =
        Object.hasOwn(values, field.key) && (values[field.key] !== null || field.formulas.currencyFormula);
      const code = isShown && own.includes(field) ? read?.(row) : undefined;
      return code === undefined ? [] : [[field.key, code || null]];
    });
    return { currencies: Object.fromEntries(entries) };
  };
}
