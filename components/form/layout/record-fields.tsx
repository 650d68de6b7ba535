"use client";

import type { ReactNode } from "react";
import { InputField } from "./input-field";
import { RecordLayout } from "./record-layout";
import type { RecordForm } from "../state/use-record-form";

/** A record's fields, in their sections, with its inline rows among them. */
export function RecordFields({
  editor,
  rows,
  canAdd = true,
}: {
  editor: RecordForm;
  rows?: ReactNode;
  canAdd?: boolean;
}): ReactNode {
  return (
    <RecordLayout
      editor={editor}
      rows={rows}
      renderInput={(form, field) => (
        <InputField editor={form} part={form.main} field={field} canAdd={canAdd} />
      )}
    />
  );
}
