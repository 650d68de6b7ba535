"use client";

import { Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/json";
import type { Model } from "@/lib/models/definitions";
import type { Problem, WordedProblem } from "@/lib/problems";
import { pathOf } from "@/lib/schema/blueprint";
import { Problems } from "../../problems";
import { Button } from "../../ui/button";
import { EditingDialog } from "../../ui/editing-dialog";
import { SortableList } from "../../ui/sortable-list";
import { useDesigner } from "../designer-context";
import { followPlural } from "../model/suggest-plural";
import { AddLanguage, Languages, TextEditor } from "../naming/text-editor";
import { TypeSummary } from "../field/type-tiles";
import { useCheckedChange } from "../editing/use-checked-change";
import { type ColumnDraft, rowsChange, type RowsDraft } from "./blueprint";
import { ColumnEditor } from "./column-editor";

const MODEL_TEXT = /^models\.\w+\.(label|plural)$/;

const STARTING_TYPE = "text";

const blankColumn = (id: number): ColumnDraft => ({ id, field: { key: "", type: STARTING_TYPE } });
const BLANK: RowsDraft = { columns: [blankColumn(1)] };

interface RowsEditorProps {
  parent: Model;
  onChangeType(): void;
  onClose(): void;
}

/** Adds a table of rows to a model. */
export function RowsEditor({ parent, onChangeType, onClose }: RowsEditorProps): ReactNode {
  const t = useTranslations();
  const { catalog, siteLanguage } = useDesigner();
  const [draft, setDraft] = useState(BLANK);
  const [lastId, setLastId] = useState(1);
  const { columns } = draft;
  const setColumns = (changed: ColumnDraft[]): void => setDraft({ ...draft, columns: changed });
  const addColumn = (): void => {
    setLastId(lastId + 1);
    setColumns([...columns, blankColumn(lastId + 1)]);
  };

  const { blueprint, modelKey, columnKeys } = rowsChange(catalog, parent, draft, siteLanguage);
  const child = { key: modelKey };
  const columnPath = ({ id }: ColumnDraft): string => pathOf(child, { key: columnKeys.get(id) ?? `${id}` });
  const own: Problem[] = [];
  if (!draft.plural) own.push({ path: pathOf(child, undefined, "plural"), code: "rows_need_label" });
  if (columnKeys.size === 0) own.push({ path: pathOf(child), code: "rows_need_column" });
  // A column is dropped silently only if it was never edited.
  for (const column of columns.filter(({ field }) => !field.label && field.type !== STARTING_TYPE)) {
    own.push({ path: `${columnPath(column)}.label`, code: "column_needs_label" });
  }
  const check = useCheckedChange(blueprint, MODEL_TEXT, own);
  const problems = check.problemsOutside(["label", "plural"]);
  const isAt = (column: ColumnDraft, { path }: WordedProblem): boolean =>
    `${path}.`.startsWith(`${columnPath(column)}.`);
  const numberOf = (column: ColumnDraft): number => columns.indexOf(column) + 1;

  return (
    <EditingDialog
      title={t("designer.newField")}
      isDirty={!sameJson(draft, BLANK)}
      busy={check.busy}
      onSubmit={() => check.submit(onClose)}
      onClose={onClose}
    >
      <Languages>
        <div className="flex items-center gap-2.5 rounded-lg border p-2.5">
          <TypeSummary type="rows" />
          <Button onClick={onChangeType}>{t("designer.changeType")}</Button>
        </div>
        <TextEditor
          name={t("designer.label")}
          help={t("rows.labelHelp")}
          autoFocus
          value={draft.plural}
          error={check.problemAt("plural")?.message}
          aside={<AddLanguage />}
          onChange={(plural) =>
            setDraft({ ...draft, plural, label: followPlural(draft, plural, siteLanguage) })
          }
        />
        <TextEditor
          name={t("rows.singular")}
          help={t("rows.singularHelp")}
          value={draft.label}
          error={check.problemAt("label")?.message}
          onChange={(label) => setDraft({ ...draft, label })}
        />
        <fieldset className="min-w-0 space-y-2">
          <legend className="font-medium">{t("layout.columns")}</legend>
          <SortableList
            items={columns}
            nameOf={(column) => t("rows.column", { number: numberOf(column) })}
            onReorder={setColumns}
            className="-ms-2 space-y-2"
            rowClassName="items-start!"
          >
            {(column) => (
              <ColumnEditor
                parent={parent}
                field={column.field}
                number={numberOf(column)}
                autoFocus={column.id === lastId && lastId > 1}
                problems={problems.filter((problem) => isAt(column, problem))}
                onChange={(field) => setColumns(columns.with(columns.indexOf(column), { ...column, field }))}
                onNext={column === columns.at(-1) ? addColumn : undefined}
                onRemove={() => setColumns(columns.filter((other) => other !== column))}
              />
            )}
          </SortableList>
          <Button icon={Plus} onClick={addColumn}>
            {t("layout.addColumn")}
          </Button>
          <p className="text-xs text-muted">{t("rows.columnsHelp")}</p>
        </fieldset>
        <Problems problems={problems.filter((problem) => !columns.some((column) => isAt(column, problem)))} />
      </Languages>
    </EditingDialog>
  );
}
