"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FieldTypeName } from "@/lib/fields";
import { kindOf } from "@/lib/fields/traits";
import type { ColumnPreview } from "@/lib/transfer/import/preview";
import { CheckboxRow } from "../ui/controls";
import type { Choosing } from "./choices";

const canMatch = (type: FieldTypeName): boolean => kindOf(type) !== undefined && kindOf(type) !== "file";

export function MatchChoice({
  columns,
  mayAdd,
  choices,
  onChange,
}: Choosing & { columns: ColumnPreview[]; mayAdd: boolean }): ReactNode {
  const t = useTranslations("importing");
  const { match } = choices;
  const labels = new Map<string, string>();
  for (const { key, field } of columns) {
    if (key === "_id") labels.set(key, t("system._id"));
    else if (field && canMatch(field.type)) labels.set(field.key, field.label);
  }
  const keys = [...new Set([...labels.keys(), ...match])];
  const hasRefs = columns.some(({ key }) => key === "_ref");
  if (keys.length === 0) return null;
  const toggle = (key: string, isOn: boolean): void => {
    // An id needs no other field beside it.
    const kept = match.filter((other) => other !== key && other !== "_id" && key !== "_id");
    onChange({ ...choices, match: isOn ? [...kept, key] : kept });
  };
  return (
    <fieldset>
      <legend className="font-medium">{t("match")}</legend>
      <div className="flex flex-wrap gap-x-5">
        {keys.map((key) => (
          <CheckboxRow
            key={key}
            checked={match.includes(key)}
            onChange={({ target }) => toggle(key, target.checked)}
          >
            {labels.get(key) ?? key}
          </CheckboxRow>
        ))}
      </div>
      {hasRefs && <p className="text-xs text-muted">{t("matchRefs")}</p>}
      {mayAdd && (
        <p className="text-xs text-muted">{t(match.length > 0 || hasRefs ? "matchSome" : "matchNone")}</p>
      )}
    </fieldset>
  );
}
