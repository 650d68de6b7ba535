"use client";

import { ListFilter, Plus, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactElement, type ReactNode, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import type { ModelView } from "@/lib/records/model-view";
import { useViewerLocale } from "../locale";
import { Button } from "../ui/button";
import { Popover } from "../ui/popover";
import { type Chip, needsValue, operandField, writeFilter } from "./chips";
import { FilterEditor } from "./filter-editor";
import { useOperatorName } from "./use-operator-name";

interface FilterPopoverProps {
  model: ModelView;
  chip?: Chip;
  fieldKey?: string;
  trigger: ReactElement;
  onApply(chip: Chip): void;
}

function FilterPopover({ trigger, onApply, ...editor }: FilterPopoverProps): ReactNode {
  const t = useTranslations("filters");
  const [isOpen, setOpen] = useState(false);
  const apply = (chip: Chip): void => {
    setOpen(false);
    onApply(chip);
  };
  return (
    <Popover label={t("add")} trigger={trigger} open={isOpen} onOpenChange={setOpen}>
      <FilterEditor {...editor} onApply={apply} />
    </Popover>
  );
}

function ChipText({ model, chip: { formula, condition } }: { model: ModelView; chip: Chip }): ReactNode {
  const t = useTranslations("common");
  const locale = useViewerLocale();
  const nameOf = useOperatorName();
  const field = model.fields.find(({ key }) => key === condition?.field);
  if (!field || !condition) return <code className="text-xs">{formula}</code>;
  const { operator, value } = condition;
  const { valueType, settings } = operandField(field, operator);
  const format = (): string =>
    typeof value === "boolean"
      ? t(value ? "yes" : "no")
      : fieldTypes[valueType].format(value, settings, locale);
  return (
    <>
      <span className="font-medium">{field.label}</span>{" "}
      <span className="text-muted">{nameOf(field, operator)}</span>{" "}
      {needsValue(operator) && <span className="font-medium">{format()}</span>}
    </>
  );
}

export function FilterBar({
  model,
  chips,
  onFilter,
}: {
  model: ModelView;
  chips: Chip[];
  onFilter(filter: string): void;
}): ReactNode {
  const t = useTranslations("filters");
  const set = (changed: Chip[]): void =>
    onFilter(writeFilter(changed.filter(({ formula }) => formula.trim())));
  const add = (chip: Chip): void => set([...chips, chip]);
  const suggested = model.fields.filter(
    ({ key }) => model.list.filters.includes(key) && !chips.some(({ condition }) => condition?.field === key),
  );
  return (
    <>
      {chips.map((chip, index) => (
        <div
          key={`${index} ${chip.formula}`}
          className="flex h-8 max-w-full min-w-0 items-center rounded-md bg-accent-soft"
        >
          <FilterPopover
            model={model}
            chip={chip}
            onApply={(edited) => set(chips.with(index, edited))}
            trigger={
              <button className="h-full max-w-96 truncate rounded-md ps-2.5 pe-1">
                <ChipText model={model} chip={chip} />
              </button>
            }
          />
          <button
            aria-label={t("remove")}
            title={t("remove")}
            className="grid h-full w-7 shrink-0 place-items-center rounded-md text-muted hover:text-ink"
            onClick={() => set(chips.toSpliced(index, 1))}
          >
            <X className="size-3.5" />
          </button>
        </div>
      ))}
      {suggested.map(({ key, label }) => (
        <FilterPopover
          key={key}
          model={model}
          fieldKey={key}
          onApply={add}
          trigger={
            <Button icon={Plus} className="border-dashed text-muted">
              {label}
            </Button>
          }
        />
      ))}
      <FilterPopover
        model={model}
        onApply={add}
        trigger={
          <Button variant="ghost" icon={ListFilter}>
            {t("add")}
          </Button>
        }
      />
    </>
  );
}
