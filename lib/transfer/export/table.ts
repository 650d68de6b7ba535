import type { Locale } from "../../i18n/locale";
import type { Field } from "../../models/definitions";
import type { InCurrencies } from "../../records/record";

/** What an export hands to a format. */

export interface ExportColumn<Typed = Pick<Field, "type" | "settings">> {
  key: string;
  heading: string;
  /** The field, with the result's type if it is computed. Absent for system columns such as `_id`. */
  field?: Typed;
}

export interface ExportRow extends InCurrencies {
  id: string;
  title: string;
  /** One for each column, as the API gives it. A reference also has the `text` by which it is found again. */
  values: unknown[];
}

export interface ExportTable {
  name: string;
  columns: ExportColumn[];
  pages: AsyncIterable<ExportRow[]>;
  locale: Locale;
  /** The locale in which a CSV file writes numbers, if one was requested. */
  numberLocale?: string;
}
