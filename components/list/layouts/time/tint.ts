import type { CSSProperties } from "react";
import type { FieldSettings } from "@/lib/models/definitions";
import { type RecordData, valueOf } from "@/lib/records/record";
import { tintStyle } from "../../../ui/badge";
import type { ListController } from "../../controller/use-list-controller";

type Option = NonNullable<FieldSettings["options"]>[number];

/** The option that colours a record: that of the first visible column whose options have colours. */
export function colouringOption({ columns }: ListController, record: RecordData): Option | undefined {
  const { field } =
    columns.all.find(({ field, visible }) => visible && field.settings.options?.some(({ color }) => color)) ??
    {};
  return field?.settings.options?.find(({ key }) => key === valueOf(record.values, field.key));
}

export function tintOf(list: ListController, record: RecordData): CSSProperties {
  return tintStyle(colouringOption(list, record)?.color ?? list.model.color ?? "blue");
}
