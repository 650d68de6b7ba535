import type { ModelView } from "@/lib/records/describe/model-view";
import type { Preview, RecordData } from "@/lib/records/record";

export interface InlineStart {
  model: ModelView;
  rows: { record: RecordData; preview: Preview }[];
}

/** What a form opens with. */
export interface FormStart extends Pick<Preview, "values" | "currencies" | "fields"> {
  /** Absent for a new record, whose `values` are then its defaults. */
  record?: RecordData;
  /** The keys of the values that count as typed, such as those from the address. */
  prefilled?: string[];
  /** By relation. One with too many rows to edit inline is left out. */
  inlines?: Record<string, InlineStart>;
}
