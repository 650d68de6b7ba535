"use client";

import dynamic from "next/dynamic";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { FieldView } from "@/lib/records/model-view";
import { valueOf } from "@/lib/records/record";
import { Problems } from "../problems";
import type { AddRequest } from "./add-record-drawer";
import { InputField } from "./input-field";
import { ReadOnlyField } from "./read-only-field";
import type { RecordForm } from "./use-record-form";

const AddRecordDrawer = dynamic(() => import("./add-record-drawer"), { loading: () => null });

/** A record's fields, in their sections. */
export function RecordFields({ editor, canAdd = true }: { editor: RecordForm; canAdd?: boolean }): ReactNode {
  const { model, record, values, problems } = editor;
  const [adding, setAdding] = useState<AddRequest>();
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (problems.length > 0) top.current?.scrollIntoView({ block: "start" });
  }, [problems]);

  const draw = (field: FieldView): ReactNode => {
    if (!field.readOnly) {
      return (
        <InputField
          key={field.id}
          editor={editor}
          field={field}
          onAdd={canAdd ? (search) => setAdding({ field, search }) : undefined}
        />
      );
    }
    return (
      editor.stateOf(field).visible && (
        <ReadOnlyField key={field.id} field={field} value={valueOf(values, field.key)} isNew={!record} />
      )
    );
  };
  return (
    <div ref={top} className="@container scroll-mt-8 space-y-7">
      <Problems problems={problems} />
      {model.sections.map(({ label, fields }, index) => (
        <section key={index} aria-label={label}>
          {label && <h2 className="mb-4 border-b pb-2 text-base font-semibold">{label}</h2>}
          <div className="grid gap-x-5 gap-y-4 @lg:grid-cols-2">
            {fields.flatMap((key) => model.fields.filter((field) => field.key === key)).map(draw)}
          </div>
        </section>
      ))}
      {adding && <AddRecordDrawer {...adding} opener={editor} onClose={() => setAdding(undefined)} />}
    </div>
  );
}
