"use client";

import { Fragment, type ReactNode, useEffect, useRef } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { valueOf } from "@/lib/records/record";
import { Problems } from "../../problems";
import { isGivenOnSave, shownField, stateOf } from "../state/parts";
import { ReadOnlyField } from "./read-only-field";
import { Sections } from "./sections";
import type { RecordForm } from "../state/use-record-form";

export type RenderInput = (editor: RecordForm, field: FieldView) => ReactNode;

/**
 * A record's fields in their sections. The caller draws the inputs, because an input can open another form that is laid
 * out here, and importing it would be circular.
 */
export function RecordLayout({
  editor,
  renderInput,
  rows,
}: {
  editor: RecordForm;
  renderInput: RenderInput;
  rows?: ReactNode;
}): ReactNode {
  const { main, problems } = editor;
  const { model, preview } = main;
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (problems.length > 0) top.current?.scrollIntoView({ block: "start" });
  }, [problems]);

  const draw = (field: FieldView): ReactNode => {
    if (main.inputs.includes(field)) {
      return <Fragment key={field.id}>{renderInput(editor, field)}</Fragment>;
    }
    return (
      stateOf(main, field).visible && (
        <ReadOnlyField
          key={field.id}
          field={shownField(main, field)}
          value={valueOf(preview.values, field.key)}
          isPending={isGivenOnSave(main, field)}
        />
      )
    );
  };
  return (
    <div ref={top} className="@container scroll-mt-8 space-y-7">
      <Problems problems={problems} />
      <Sections model={model} rows={rows}>
        {draw}
      </Sections>
    </div>
  );
}
