"use client";

import { X } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Select } from "../../ui/controls";
import type { ControlProps } from "../../ui/labelled";

interface KeyListProps {
  control: ControlProps;
  options: [key: string, label: string][];
  value: string[];
  /** Shown in the select once something is chosen. */
  addLabel: string;
  onChange(keys: string[]): void;
}

/** Some of the options, in the order in which they were chosen. */
export function KeyList({ control, options, value, addLabel, onChange }: KeyListProps): ReactNode {
  const t = useTranslations("inputs");
  const labelFor = (key: string): string => options.find(([option]) => option === key)?.[1] ?? key;
  return (
    <div className="flex flex-wrap gap-1.5">
      {value.map((key) => (
        <span key={key} className="flex h-8 items-center rounded-md bg-hover ps-2.5">
          {labelFor(key)}
          <button
            type="button"
            aria-label={t("removeLink", { title: labelFor(key) })}
            className="grid h-8 w-7 place-items-center rounded-md text-muted hover:text-ink"
            onClick={() => onChange(value.filter((other) => other !== key))}
          >
            <X className="size-3.5" />
          </button>
        </span>
      ))}
      <Select
        {...control}
        className="min-w-40 flex-1"
        value=""
        onChange={({ target }) => onChange([...value, target.value])}
      >
        <option value="">{value.length > 0 ? addLabel : t("pick")}</option>
        {options
          .filter(([key]) => !value.includes(key))
          .map(([key, label]) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
      </Select>
    </div>
  );
}
