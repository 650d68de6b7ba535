"use client";

import { useTranslations } from "next-intl";
import { createContext, type ReactNode, use } from "react";
import { isMultiChoice, isSingleChoice } from "@/lib/fields/traits";
import { formatNumber } from "@/lib/i18n/numbers";
import { limits } from "@/lib/limits";
import type { FieldView } from "@/lib/records/describe/field-view";
import { valueField } from "../../conditions/condition";
import { withOperator, withValue } from "../../conditions/edits";
import { useWords } from "../../conditions/use-words";
import { ValueInput, type ValueInputProps } from "../../conditions/value-input";
import { fieldUi } from "../../fields";
import { FieldValue } from "../../fields/field-value";
import { useViewerLocale } from "../../locale";
import { Checkbox } from "../../ui/controls";
import type { ControlProps } from "../../ui/labelled";
import { type ListScope, useSummary } from "../controller/use-summary";

/** How many records each value of a field would find, among those that the rest of the filter leaves. */

export const CountedRecords = createContext<ListScope>({ modelKey: "", filter: null, search: null });

const COMMONEST = 6;

const ROW =
  "flex min-h-7 w-full cursor-pointer items-center gap-2 rounded-md px-1.5 text-start hover:bg-hover";

function Count({ count }: { count: number | undefined }): ReactNode {
  const locale = useViewerLocale();
  return (
    <span className="ms-auto text-xs text-muted tabular-nums">
      {count !== undefined && formatNumber(String(count), locale)}
    </span>
  );
}

function Problem({ message }: { message: string | undefined }): ReactNode {
  const t = useTranslations("filters");
  return message && <p className="px-1.5 text-xs text-muted">{t("noCounts", { reason: message })}</p>;
}

/** A field's options to tick, each with its count. */
function CountedOptions({ row, control, onChange }: ValueInputProps & { control: ControlProps }): ReactNode {
  const field = valueField(row.subject, row.operator);
  const { summary, problems } = useSummary({
    ...use(CountedRecords),
    by: field.key,
    limit: String(limits.pageSize),
  });
  const counts = new Map(summary?.groups.map((group) => [group.value, group.count]));
  const chosen = (row.value ?? []) as string[];
  const toggle = (key: string): void => {
    const keys = chosen.includes(key) ? chosen.filter((other) => other !== key) : [...chosen, key];
    onChange(withValue(row, keys.length > 0 ? keys : undefined));
  };
  return (
    <fieldset
      id={control.id}
      aria-labelledby={control["aria-labelledby"]}
      aria-describedby={control["aria-describedby"]}
      className="-mx-1.5 max-h-56 min-w-0 overflow-y-auto"
    >
      {field.settings.options?.map(({ key }) => (
        <label key={key} className={ROW}>
          <Checkbox checked={chosen.includes(key)} onChange={() => toggle(key)} />
          <span className="min-w-0">
            <FieldValue field={field} value={[key]} />
          </span>{" "}
          <Count count={counts.get(key) ?? (summary?.more === false ? 0 : undefined)} />
        </label>
      ))}
      <Problem message={problems[0]?.message} />
    </fieldset>
  );
}

/** Picking the empty one gives `null`. */
function CommonValues({ field, onPick }: { field: FieldView; onPick(value: unknown): void }): ReactNode {
  const t = useTranslations("filters");
  const empty = useTranslations("common")("empty");
  const words = useWords();
  const { summary, problems } = useSummary({
    ...use(CountedRecords),
    by: field.key,
    limit: String(COMMONEST),
  });
  // A record that the reader may not see has no title to offer.
  const groups = (summary?.groups ?? [])
    .map((group) => ({ ...group, text: group.value === null ? empty : words.value(field, group.value) }))
    .filter(({ text }) => text);
  return (
    <div role="group" aria-label={t("commonest")} className="-mx-1.5 min-w-0 basis-full empty:hidden">
      {groups.map(({ filter, value, text, count }) => (
        <button key={filter} type="button" className={ROW} onClick={() => onPick(value)}>
          <bdi className={value === null ? "text-muted" : "truncate"}>{text}</bdi> <Count count={count} />
        </button>
      ))}
      <Problem message={problems[0]?.message} />
    </div>
  );
}

/** A row's value with the counts beside it. Records are counted only by a field of their own. */
export function CountedValue({ row, onChange }: ValueInputProps): ReactNode {
  const [own, ...further] = row.subject;
  const field = valueField(row.subject, row.operator);
  // A count would leave out the records below a value.
  const isCounted = further.length === 0 && own.id !== 0 && row.operator !== "under";
  const isFaceted = fieldUi[own.valueType].faceted || isSingleChoice(field.valueType);
  const Input = isCounted && isMultiChoice(field.valueType) ? CountedOptions : undefined;
  return (
    <>
      <ValueInput {...{ row, Input, onChange }} />
      {isCounted && isFaceted && (
        <CommonValues
          key={field.key}
          field={field}
          onPick={(value) => onChange(value === null ? withOperator(row, "empty") : withValue(row, value))}
        />
      )}
    </>
  );
}
