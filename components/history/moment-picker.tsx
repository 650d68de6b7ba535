"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { datetime } from "../fields/calendar";
import { readDraft, toDraft } from "../fields/drafts";
import { useViewerLocale } from "../locale";
import { useWording } from "../problems";
import { Button } from "../ui/button";
import { Labelled } from "../ui/labelled";

/** Asks for the moment at which to show a list. */
export default function MomentPicker({
  asOf,
  onPick,
}: {
  asOf?: string;
  onPick(asOf: string | null): void;
}): ReactNode {
  const t = useTranslations("past");
  const locale = useViewerLocale();
  const word = useWording();
  const field: FieldView = {
    ...{ id: 0, key: "asOf", type: "datetime", valueType: "datetime", label: t("moment"), settings: {} },
    ...{ required: false, readOnly: false, derived: false, targets: [], narrowedBy: [] },
  };
  const [text, setText] = useState(() => String(toDraft(field, asOf, locale)));
  const [error, setError] = useState<string>();
  const submit = (): void => {
    const endOfDay = readDraft(field, `${text.trim()} 23:59:59`, locale);
    const { value, problem } = text.trim() && !endOfDay.problem ? endOfDay : readDraft(field, text, locale);
    if (problem) setError(word(problem));
    else onPick(value as string | null);
  };
  return (
    <form
      noValidate
      className="space-y-3"
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <Labelled label={field.label} help={t("momentHelp")} error={error}>
        {(control) => <datetime.Input field={field} value={text} control={control} onChange={setText} />}
      </Labelled>
      <Button type="submit" variant="primary" className="w-full">
        {t("show")}
      </Button>
    </form>
  );
}
