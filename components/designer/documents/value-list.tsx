"use client";

import { Bold, Plus, Sigma, SquareFunction, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { canTotal } from "@/lib/fields/traits";
import type { Model } from "@/lib/models/definitions";
import type { Column, LabelledValue } from "@/lib/models/documents";
import { MenuPicker } from "../../conditions/menu-picker";
import { IconButton } from "../../ui/button";
import { SortableList } from "../../ui/sortable-list";
import { FormulaInput } from "../formula/formula-input";
import { useEditing } from "./editing";
import { edited, idOf } from "./identities";
import { WordsInput } from "./inputs";
import { useFieldMenu } from "../formula/use-field-menu";

type Row = Column<string> & LabelledValue<string>;

interface ValueListProps {
  subject: Model;
  rows: Row[];
  path: string;
  /** What a row can switch on: a column's `total`, or a value's `bold`. */
  flag: "total" | "bold";
  onChange(rows: Row[]): void;
}

const PRESSED = "aria-pressed:bg-hover aria-pressed:text-accent";

/** A table's columns, or a list's values. Each is a field, or is calculated in the value builder. */
export function ValueList({ subject, rows, path, flag, onChange }: ValueListProps): ReactNode {
  const t = useTranslations("documents.editor");
  const { model, problemAt } = useEditing();
  const fields = useFieldMenu(subject, useEditing().model);
  const [calculating, setCalculating] = useState<number>();
  const nameOf = ({ value }: Row): string => fields.describe(value)?.text ?? value;
  const addLabel = t(flag === "total" ? "addColumn" : "addValue");
  return (
    <div className="space-y-1.5">
      <SortableList
        items={rows.map((row, index) => ({ id: idOf(row), row, index }))}
        nameOf={({ row }) => nameOf(row)}
        onReorder={(items) => onChange(items.map(({ row }) => row))}
        className="-ms-2 space-y-1"
        rowClassName="flex-wrap"
      >
        {({ id, row, index }) => {
          const set = (changes: Partial<Row>): void => onChange(rows.with(index, edited(row, changes)));
          const [name, field] = [nameOf(row), fields.describe(row.value)?.field];
          const problem = problemAt(`${path}.${index}`);
          const isOpen = calculating === id || problem !== undefined;
          return (
            <>
              <bdi className="w-0 flex-1 truncate pe-2">{name}</bdi>
              <div className="w-0 flex-1 pe-1">
                <WordsInput
                  label={t("labelOf", { name })}
                  value={row.label}
                  placeholder={field?.label}
                  onChange={(label) => set({ label })}
                />
              </div>
              <IconButton
                icon={flag === "total" ? Sigma : Bold}
                label={t(flag, { name })}
                aria-pressed={row[flag] ?? false}
                disabled={flag === "total" && !row.total && field && !canTotal(field.valueType)}
                className={PRESSED}
                onClick={() => set({ [flag]: !row[flag] })}
              />
              <IconButton
                icon={SquareFunction}
                label={t("calculate", { name })}
                aria-pressed={isOpen}
                className={PRESSED}
                onClick={() => setCalculating(isOpen ? undefined : id)}
              />
              <IconButton
                icon={X}
                label={t("remove", { name })}
                onClick={() => onChange(rows.toSpliced(index, 1))}
              />
              {isOpen && (
                <div className="min-w-0 basis-full py-1.5 ps-8" onFocus={() => setCalculating(id)}>
                  <FormulaInput
                    label={t("value")}
                    gives="value"
                    subject={subject}
                    edited={flag === "total" ? model : undefined}
                    offersUser

                    value={row.value}
                    problem={problem}
                    onChange={(value = "") => set({ value })}
                  />
                </div>
              )}
            </>
          );
        }}
      </SortableList>
      <MenuPicker
        isLink
        icon={Plus}
        label={addLabel}
        text={addLabel}
        menu={() => fields.menu((value) => onChange([...rows, { value }]))}
      />
    </div>
  );
}
