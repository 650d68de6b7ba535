"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { WordedProblem } from "@/lib/problems";
import { Select } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { useZoneOptions } from "./time-zones";

interface TimeZoneFieldProps {
  value: string;
  problems: WordedProblem[];
  label?: string;
  help?: string;
  disabled?: boolean;
  onChange(zone: string): void;
}

export function TimeZoneField({
  value,
  problems,
  label,
  help,
  disabled,
  onChange,
}: TimeZoneFieldProps): ReactNode {
  const t = useTranslations("site");
  const options = useZoneOptions(value);
  const error = problems.find(({ path }) => path === "timeZone")?.message;
  return (
    <Labelled label={label ?? t("timeZone")} help={help ?? t("timeZoneHelp")} error={error}>
      {(control) => (
        <Select {...control} {...{ value, disabled }} onChange={({ target }) => onChange(target.value)}>
          {options.map(([zone, label]) => (
            <option key={zone} value={zone}>
              {label}
            </option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}
