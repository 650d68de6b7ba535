import type { Locale } from "../../i18n/locale";
import type { Field } from "../../models/definitions";

/** What an export hands to a format. */

export interface ExportColumn {
  key: string;
  heading: string;
  /** As its values are typed. Absent for `_id` and the like. */
  field?: Field;
}

export interface ExportTable {
  name: string;
  columns: ExportColumn[];
  /** A value for each column, as the API gives it. A reference also has the `text` by which it is found again. */
  pages: AsyncIterable<unknown[][]>;
  locale: Locale;
  /** Whose way of writing numbers a CSV file follows, if anybody's. */
  numberLocale?: string;
}
