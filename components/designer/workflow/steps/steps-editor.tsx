"use client";

import { Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useRef } from "react";
import type { StepBlueprint } from "@/lib/models/steps";
import { Problems } from "../../../problems";
import { Button } from "../../../ui/button";
import { Menu, MenuItem } from "../../../ui/menu";
import { SortableList } from "../../../ui/sortable-list";
import { useVocabulary } from "../../formula/use-vocabulary";
import { problemsIn, problemsOutside } from "../problems";
import { type Row, useRows } from "../use-rows";
import { StepCard } from "./step-card";
import type { ControlsProps, StepScope } from "./step-type";
import { nameOfStep, stepNames, stepType } from "./step-types";
import { useDesigner } from "../../designer-context";

/** A list of steps, whatever runs them. */
export function StepsEditor({
  title,
  scope,
  value: steps,
  problems,
  onChange,
}: ControlsProps<StepBlueprint[]> & { title?: string }): ReactNode {
  const t = useTranslations("workflow.steps");
  const vocabulary = useVocabulary();
  const { code } = useDesigner();
  const offered = stepNames.filter((name) => name !== "call" || code.steps.length > 0);
  const addButton = useRef<HTMLButtonElement>(null);
  const { rows, added, add, change, remove, reorder } = useRows(steps, onChange);
  const nameOf = (row: Row<StepBlueprint>): string =>
    t("numbered", { number: rows.indexOf(row) + 1, name: t(`types.${nameOfStep(row.item)}`) });
  const scopeAt = (index: number): StepScope => {
    const latest = steps.slice(0, index).findLast((step) => "create" in step);
    const created = latest && vocabulary(latest.create)?.self;
    return created ? { ...scope, variables: [...scope.variables, { ...created, key: "$created" }] } : scope;
  };
  return (
    <section aria-label={title ?? t("title")} className="space-y-2">
      <div>
        <h3 className="font-medium">{title ?? t("title")}</h3>
        <p className="text-xs text-muted">{t("help")}</p>
      </div>
      <SortableList
        items={rows}
        nameOf={nameOf}
        onReorder={reorder}
        className="-ms-4 space-y-2 @md:-ms-2"
        rowClassName="items-start!"
      >
        {(row) => (
          <StepCard
            name={nameOf(row)}
            isNew={row.id === added}
            scope={scopeAt(rows.indexOf(row))}
            value={row.item}
            problems={problemsIn(problems, rows.indexOf(row))}
            onChange={(step) => change(row, step)}
            onRemove={() => {
              remove(row);
              addButton.current?.focus();
            }}
          />
        )}
      </SortableList>
      <Problems problems={problemsOutside(problems, [...steps.keys()])} />
      <Menu
        trigger={
          <Button ref={addButton} icon={Plus}>
            {t("add")}
          </Button>
        }
      >
        {offered.map((name) => (
          <MenuItem key={name} icon={stepType(name).icon} onClick={() => add(stepType(name).blank)}>
            {t(`types.${name}`)}
          </MenuItem>
        ))}
      </Menu>
    </section>
  );
}
