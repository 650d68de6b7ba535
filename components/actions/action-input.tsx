"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, Suspense, useCallback } from "react";
import { kindOf } from "@/lib/fields/traits";
import type { InputView } from "@/lib/records/describe/action-view";
import { queryOf, useApi } from "../api";
import { fieldUi } from "../fields";
import type { Picker } from "../fields/field-ui";
import { Labelled } from "../ui/labelled";
import { isFilledIn } from "./read-inputs";

interface ActionInputProps {
  input: InputView;
  /** The API's path for a reference's choices. */
  choicesPath: string;
  recordId?: string;
  draft: unknown;
  error?: string;
  isFirst: boolean;
  onChange(draft: unknown): void;
}

export function ActionInput({
  input,
  choicesPath,
  recordId,
  draft,
  error,
  isFirst,
  onChange,
}: ActionInputProps): ReactNode {
  const t = useTranslations("actionDialog");
  const api = useApi();
  const picker: Picker = {
    load: (search, cursor, signal) =>
      api("GET", `${choicesPath}?${queryOf({ search, cursor, id: recordId })}`, undefined, signal),
  };
  // A picker is loaded on demand, so it may come after the dialog has placed the focus.
  const focus = useCallback((element: HTMLElement | null) => element?.focus(), []);
  const { Input } = fieldUi[input.valueType];
  const notes = [input.help, isFilledIn(input) && t("hasDefault")].filter(Boolean);
  return (
    <Labelled
      label={input.label}
      required={input.required && !isFilledIn(input) && kindOf(input.valueType) !== "boolean"}
      help={notes.length > 0 && notes.map((note, index) => <p key={index}>{note}</p>)}
      error={error}
    >
      {(control) => (
        <Suspense fallback={<div className="control" />}>
          <Input
            field={input}
            value={draft}
            control={{ ...control, ref: isFirst ? focus : undefined }}
            picker={picker}
            onChange={onChange}
          />
        </Suspense>
      )}
    </Labelled>
  );
}
