import { ChartBar, ChartLine, Hash } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { canTotal } from "@/lib/fields/traits";
import { type Chart, chartTypes, periods, totalKinds } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/model-view";
import { Select } from "../ui/controls";
import { groupings, settled } from "./choices";

const ICONS = { bar: ChartBar, line: ChartLine, pivot: Hash, number: Hash };

interface ChartControlsProps {
  chart: Chart;
  fields: FieldView[];
  onChange(chart: Chart): void;
}

function Choice({
  label,
  value,
  onChange,
  children,
}: {
  label: string;
  value?: string;
  onChange(value: string): void;
  children: ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <div className="flex min-w-0 items-center gap-2">
      <label htmlFor={id} className="shrink-0 text-muted">
        {label}
      </label>
      <Select
        id={id}
        className="max-w-52"
        value={value ?? ""}
        onChange={({ target }) => onChange(target.value)}
      >
        {children}
      </Select>
    </div>
  );
}

export function ChartControls({ chart, fields, onChange }: ChartControlsProps): ReactNode {
  const t = useTranslations("charts");
  const group = useId();
  const change = (part: Partial<Chart>): void => onChange(settled({ ...chart, ...part }, fields));
  const types = chartTypes.filter((type) => type === "number" || groupings(fields, type).length > 0);
  return (
    <div className="flex min-w-0 flex-1 flex-wrap items-center gap-x-4 gap-y-2">
      <div role="radiogroup" aria-label={t("type")} className="flex h-8 gap-0.5 rounded-md bg-hover p-0.5">
        {types.map((type) => {
          const Icon = ICONS[type];
          return (
            <label
              key={type}
              className="relative flex items-center gap-1.5 rounded-sm border border-transparent px-2 text-muted outline-accent has-checked:border-edge has-checked:bg-raised has-checked:text-ink has-focus-visible:outline-2"
            >
              <input
                type="radio"
                name={group}
                checked={chart.type === type}
                onChange={() => change({ type })}
                className="absolute inset-0 size-full cursor-pointer opacity-0"
              />
              <Icon />
              {t(`types.${type}`)}
            </label>
          );
        })}
      </div>
      <Choice
        label={t("show")}
        value={chart.total}
        onChange={(total) => change({ total: total || undefined })}
      >
        <option value="">{t("count")}</option>
        {fields
          .filter(({ valueType }) => canTotal(valueType))
          .map(({ key, label }) => (
            <optgroup key={key} label={label}>
              {totalKinds.map((kind) => (
                <option key={kind} value={`${kind}:${key}`}>
                  {t(`totals.${kind}`, { field: label })}
                </option>
              ))}
            </optgroup>
          ))}
      </Choice>
      {chart.by && (
        <Choice label={t("by")} value={chart.by} onChange={(by) => change({ by })}>
          {groupings(fields, chart.type).map(({ key, label }) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </Choice>
      )}
      {chart.period && (
        <Choice
          label={t("period")}
          value={chart.period}
          onChange={(name) => change({ period: periods.find((period) => period === name) })}
        >
          {periods.map((period) => (
            <option key={period} value={period}>
              {t(`periods.${period}`)}
            </option>
          ))}
        </Choice>
      )}
    </div>
  );
}
