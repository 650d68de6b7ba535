"use client";

import clsx from "clsx";
import type { ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { inCurrencyOf, type RecordData, valueOf } from "@/lib/records/record";
import { FieldValue } from "../../../fields/field-value";
import { useList } from "../../controller/list-context";
import { useTree } from "./tree-context";

/** A tree shows the first few of the list's columns, as far as there is room. */

const MOST_COLUMNS = 3;

function useTreeColumns(): FieldView[] {
  const { columns } = useList();
  const { field: parent } = useTree();
  // The first column is nearly always the title.
  const [, ...fields] = columns.all.flatMap(({ field, visible }) =>
    visible && field.key !== parent.key ? field : [],
  );
  return fields.slice(0, MOST_COLUMNS);
}

const columnStyle = (index: number): string =>
  clsx("w-36 shrink-0 truncate px-2", index === 0 ? "@max-lg:hidden" : "@max-3xl:hidden");

/** Screen readers get each label with its value instead. */
export function TreeHeadings(): ReactNode {
  const { model } = useList();
  return (
    <div
      aria-hidden
      className="sticky top-0 z-10 flex h-9 items-center border-b bg-panel ps-10 pe-16 font-medium text-muted"
    >
      <span className="flex-1 truncate">{model.label}</span>
      {useTreeColumns().map(({ key, label }, index) => (
        <span key={key} className={columnStyle(index)}>
          {label}
        </span>
      ))}
    </div>
  );
}

export function TreeValues({ record }: { record: RecordData }): ReactNode {
  return useTreeColumns().map((field, index) => (
    <span key={field.key} className={columnStyle(index)}>
      <span className="sr-only">{field.label} </span>
      <FieldValue field={inCurrencyOf(record, field)} value={valueOf(record.values, field.key)} />
    </span>
  ));
}
