"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { limits } from "@/lib/limits";
import type { FieldView } from "@/lib/records/model-view";
import { formatNumber } from "@/lib/i18n/numbers";
import { FieldValue } from "../fields/field-value";
import type { InputProps } from "../fields/field-ui";
import { useViewerLocale } from "../locale";
import { Checkbox } from "../ui/controls";
import { useValueText } from "./chip-text";
import { type ListScope, useSummary } from "./use-summary";

/** How many records each value of a field would find, among those that the rest of the filter leaves. */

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
export function CountedOptions({
  field,
  value,
  onChange,
  control,
  scope,
}: InputProps<string[] | null> & { scope: ListScope }): ReactNode {
  const { summary, problems } = useSummary({ ...scope, by: field.key, limit: String(limits.pageSize) });
  const counts = new Map(summary?.groups.map((group) => [group.value, group.count]));
  const chosen = value ?? [];
  const toggle = (key: string): void => {
    const keys = chosen.includes(key) ? chosen.filter((other) => other !== key) : [...chosen, key];
    onChange(keys.length > 0 ? keys : null);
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
export function CommonValues({
  field,
  scope,
  onPick,
}: {
  field: FieldView;
  scope: ListScope;
  onPick(value: unknown): void;
}): ReactNode {
  const t = useTranslations("filters");
  const empty = useTranslations("common")("empty");
  const textOf = useValueText();
  const { summary, problems } = useSummary({ ...scope, by: field.key, limit: String(COMMONEST) });
  // A record that the reader may not see has no title to offer.
  const groups = (summary?.groups ?? [])
    .map((group) => ({ ...group, text: group.value === null ? empty : textOf(field, group.value) }))
    .filter(({ text }) => text);
  return (
    <div role="group" aria-label={t("commonest")} className="-mx-1.5 empty:hidden">
      {groups.map(({ filter, value, text, count }) => (
        <button key={filter} type="button" className={ROW} onClick={() => onPick(value)}>
          <bdi className={value === null ? "text-muted" : "truncate"}>{text}</bdi> <Count count={count} />
        </button>
      ))}
      <Problem message={problems[0]?.message} />
    </div>
  );
}
