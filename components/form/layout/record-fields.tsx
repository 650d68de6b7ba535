"use client";

import type { ReactNode } from "react";
import { InputField } from "./input-field";
import { RecordLayout } from "./record-layout";
import type { RecordForm } from "../state/use-record-form";

/** A record's fields, in their sections. */
export function RecordFields({ editor, canAdd = true }: { editor: RecordForm; canAdd?: boolean }): ReactNode {
  return (
    <RecordLayout
      editor={editor}
      renderInput={(form, field) => (
        <InputField editor={form} part={form.main} field={field} canAdd={canAdd} />
      )}
    />
  );
}
