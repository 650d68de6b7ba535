import clsx from "clsx";
import { ChartBar, ChartLine, Hash, SlidersHorizontal, Table2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useId, useState } from "react";
import { canGroup, canTotal, hasDate, kindOf } from "@/lib/fields/traits";
import { type Chart, chartTypes, DEFAULT_PERIOD, type Period, periods, totalKinds } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { useFilterScope } from "../list/filters/use-filter-scope";
import { IconButton } from "../ui/button";
import { CheckboxRow, Select } from "../ui/controls";
import { groupings, settled } from "./choices";
import { fieldAt, PathPicker } from "./path-picker";
import { isAdditive } from "./source";

const ICONS = { bar: ChartBar, line: ChartLine, pivot: Table2, number: Hash };

interface ChartControlsProps {
  chart: Chart;
  model: ModelView;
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

function PeriodChoice({
  label,
  value,
  onChange,
}: {
  label: string;
  value: Period;
  onChange(period?: Period): void;
}): ReactNode {
  const t = useTranslations("charts");
  return (
    <Select
      aria-label={label}
      className="shrink-0"
      value={value}
      onChange={({ target }) => onChange(periods.find((period) => period === target.value))}
    >
      {periods.map((period) => (
        <option key={period} value={period}>
          {t(`periods.${period}`)}
        </option>
      ))}
    </Select>
  );
}

function periodFor(
  field: FieldView | undefined,
  period: Period | undefined,
  usual = DEFAULT_PERIOD,
): Period | undefined {
  if (!field) return period;
  return hasDate(field.valueType) ? (period ?? usual) : undefined;
}

export function ChartControls({ chart: given, model, onChange }: ChartControlsProps): ReactNode {
  const t = useTranslations("charts");
  const group = useId();
  // A phone has room for the chart or for its settings.
  const [isUnfolded, setUnfolded] = useState(false);
  const { fields } = model;
  const { scope, problems } = useFilterScope(model.key);
  const splitField = fieldAt(scope, given.split);
  const period = periodFor(fieldAt(scope, given.by), given.period);
  const chart = { ...given, period, splitPeriod: periodFor(splitField, given.splitPeriod, period) };
  const change = (part: Partial<Chart>): void => onChange(settled({ ...chart, ...part }, fields));
  const types = chartTypes.filter(
    (type) =>
      type === "number" || groupings(fields, type).length > 0 || (type === "line" ? period : chart.by),
  );
  const isPivot = chart.type === "pivot";
  const overlaps =
    splitField && (kindOf(splitField.valueType) === "list" || splitField.valueType === "references");
  const picking = { scope, fields };
  return (
    <div
      aria-busy={!scope && !problems}
      className="flex min-w-0 flex-1 flex-wrap items-center gap-x-1 gap-y-2 sm:gap-x-4"
    >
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
              <span className={clsx(chart.type !== type && "max-sm:sr-only")}>{t(`types.${type}`)}</span>
            </label>
          );
        })}
      </div>
      <IconButton
        icon={SlidersHorizontal}
        label={t("settings")}
        aria-expanded={isUnfolded}
        className="ms-auto aria-expanded:bg-selected sm:hidden"
        onClick={() => setUnfolded(!isUnfolded)}
      />
      <div className={clsx("w-full flex-wrap gap-x-4 gap-y-2 sm:contents", isUnfolded ? "flex" : "hidden")}>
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
          <>
            <PathPicker
              {...picking}
              label={t(isPivot ? "rows" : "by")}
              value={chart.by}
              accepts={chart.type === "line" ? hasDate : canGroup}
              onPick={(by, field) => change({ by, period: periodFor(field, period) })}
            >
              {period && (
                <PeriodChoice
                  label={t("period")}
                  value={period}
                  onChange={(next) => change({ period: next })}
                />
              )}
            </PathPicker>
            <PathPicker
              {...picking}
              label={t(isPivot ? "columns" : "split")}
              value={chart.split}
              accepts={canGroup}
              onPick={(split, field) =>
                change({
                  split,
                  splitPeriod: periodFor(field, chart.splitPeriod, period && "year"),
                  stacked: chart.split ? chart.stacked : true,
                })
              }
              onClear={() => change({ split: undefined })}
            >
              {chart.splitPeriod && (
                <PeriodChoice
                  label={t("splitPeriod")}
                  value={chart.splitPeriod}
                  onChange={(splitPeriod) => change({ splitPeriod })}
                />
              )}
            </PathPicker>
          </>
        )}
        {chart.type === "bar" && chart.split && isAdditive(chart) && !overlaps && (
          <CheckboxRow
            checked={chart.stacked ?? false}
            onChange={({ target }) => change({ stacked: target.checked })}
          >
            {t("stacked")}
          </CheckboxRow>
        )}
        <CheckboxRow
          checked={chart.compare !== undefined}
          onChange={({ target }) => change({ compare: target.checked ? "year" : undefined })}
        >
          {t("before")}
        </CheckboxRow>
      </div>
    </div>
  );
}
