import { type RecordData, valueOf } from "@/lib/records/record";
import type { ListController } from "../../controller/use-list-controller";

/** The option that colours a record: that of the first visible column whose options have colours. */
export function colouringOption({ columns }: ListController, record: RecordData) {
  const { field } =
    columns.all.find(({ field, visible }) => visible && field.settings.options?.some(({ color }) => color)) ??
    {};
  return field?.settings.options?.find(({ key }) => key === valueOf(record.values, field.key));
}
