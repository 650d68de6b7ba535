"use client";

import { type ReactNode, useEffect, useRef } from "react";
import type { FieldView } from "@/lib/records/describe/model-view";
import { valueOf } from "@/lib/records/record";
import { Problems } from "../problems";
import { InputField } from "./input-field";
import { isGivenOnSave, stateOf } from "./parts";
import { ReadOnlyField } from "./read-only-field";
import { Sections } from "./sections";
import type { RecordForm } from "./use-record-form";

/** A record's fields, in their sections. */
export function RecordFields({ editor, canAdd = true }: { editor: RecordForm; canAdd?: boolean }): ReactNode {
  const { main, problems } = editor;
  const { model, preview } = main;
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (problems.length > 0) top.current?.scrollIntoView({ block: "start" });
  }, [problems]);

  const draw = (field: FieldView): ReactNode => {
    if (main.inputs.includes(field)) {
      return <InputField key={field.id} editor={editor} part={main} field={field} canAdd={canAdd} />;
    }
    return (
      stateOf(main, field).visible && (
        <ReadOnlyField
          key={field.id}
          field={field}
          value={valueOf(preview.values, field.key)}
          isPending={isGivenOnSave(main, field)}
        />
      )
    );
  };
  return (
    <div ref={top} className="@container scroll-mt-8 space-y-7">
      <Problems problems={problems} />
      <Sections model={model}>{draw}</Sections>
    </div>
  );
}
