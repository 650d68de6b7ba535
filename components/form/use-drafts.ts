import { useEffect, useEffectEvent, useRef, useState } from "react";
import type { UseFormReturn } from "react-hook-form";
import type { Locale } from "@/lib/i18n/locale";
import { sameJson } from "@/lib/json";
import type { FieldView } from "@/lib/records/model-view";
import { valueOf, type Values } from "@/lib/records/record";
import { readDraft, toDraft } from "../fields/drafts";
import { fieldUi } from "../fields";
import { draftName, type Drafts } from "./form-start";

/** The keys of the fields that the user has typed in, and a way to change them that handlers see at once. */
export function useEdited(
  initial: string[],
): [ReadonlySet<string>, () => ReadonlySet<string>, (keys: Iterable<string>) => void] {
  const [edited, setEdited] = useState<ReadonlySet<string>>(() => new Set(initial));
  const latest = useRef(edited);
  return [edited, () => latest.current, (keys) => setEdited((latest.current = new Set(keys)))];
}

/**
 * Keeps the inputs that nobody has typed in showing `values`, which move as defaults are worked out and as
 * the record is saved. What was typed stays, and is rewritten only when the language or time zone changes.
 */
export function useDraftSync(
  form: UseFormReturn<Drafts>,
  fields: FieldView[],
  values: Values,
  edited: () => ReadonlySet<string>,
  locale: Locale,
): void {
  const typedIn = useRef(locale);
  const sync = useEffectEvent(() => {
    for (const field of fields) {
      const draft = form.getValues(draftName(field));
      const isEdited = edited().has(field.key);
      if (isEdited && (typedIn.current === locale || fieldUi[field.valueType].holdsValue)) continue;
      const { value, problem } = isEdited
        ? readDraft(field, draft, typedIn.current)
        : { value: valueOf(values, field.key), problem: undefined };
      const wanted = problem ? draft : toDraft(field, value, locale);
      if (!sameJson(wanted, draft)) form.setValue(draftName(field), wanted);
    }
    typedIn.current = locale;
  });
  useEffect(() => sync(), [values, locale]);
}
