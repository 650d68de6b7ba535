"use client";

import { X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type KeyboardEvent, type ReactNode, useId } from "react";
import { type FieldTypeName, fieldTypeNames, fieldTypes } from "@/lib/fields";
import { kindOf } from "@/lib/fields/traits";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { Problems } from "../../problems";
import { IconButton } from "../../ui/button";
import { Select } from "../../ui/controls";
import { SettingControl } from "../field/setting-control";
import { Translations } from "../naming/text-editor";
import { startingRules } from "../field/use-field-draft";

// A computed column needs the others to exist first, and a row has no room for many references.
const columnTypes = (): FieldTypeName[] => fieldTypeNames().filter((type) => kindOf(type) !== undefined);

interface ColumnEditorProps {
  parent: Model;
  field: FieldBlueprint;
  number: number;
  autoFocus: boolean;
  problems: WordedProblem[];
  onChange(field: FieldBlueprint): void;
  /** Given for the last column, in whose label Enter starts the next. */
  onNext?(): void;
  onRemove(): void;
}

/** A column's label and type, with its essential settings. */
export function ColumnEditor(props: ColumnEditorProps): ReactNode {
  const { parent, field, number, autoFocus, problems, onChange, onNext, onRemove } = props;
  const t = useTranslations();
  const id = useId();
  const settings = Object.entries(fieldTypes[field.type].settings).filter(
    ([, { required, kind }]) => required || kind === "currency",
  );
  const problemAt = (name: string): WordedProblem | undefined =>
    problems.find(({ path }) => path.split(".")[4] === name);
  const placed = settings.map(([name]) => problemAt(name));
  // In an empty row, Enter keeps its usual job of saving the table.
  const nextOnEnter = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || event.nativeEvent.isComposing || !onNext || !field.label) return;
    event.preventDefault();
    onNext();
  };
  const retype = (type: FieldTypeName): void =>
    onChange({ key: "", label: field.label, type, ...startingRules(type) });
  return (
    <div role="group" aria-label={t("rows.column", { number })} className="min-w-0 flex-1 space-y-2">
      <div className="flex items-start gap-1.5">
        <div className="flex min-w-0 flex-1" onKeyDown={nextOnEnter}>
          <Translations
            name={t("rows.column", { number })}
            control={{ id }}
            autoFocus={autoFocus}
            value={field.label}
            onChange={(label) => onChange({ ...field, label })}
          />
        </div>
        <Select
          aria-label={t("rows.columnType", { number })}
          className="w-28 shrink-0 @md:w-40"
          value={field.type}
          onChange={({ target }) => retype(target.value as FieldTypeName)}
        >
          {columnTypes().map((type) => (
            <option key={type} value={type}>
              {t(`types.${type}.name`)}
            </option>
          ))}
        </Select>
        <IconButton icon={X} label={t("rows.removeColumn", { number })} onClick={onRemove} />
      </div>
      {settings.map(([name, setting]) => (
        <div key={`${field.type} ${name}`} className="me-9.5 border-s-2 ps-3">
          <SettingControl
            name={name}
            setting={setting}
            model={parent}
            field={field}
            problem={problemAt(name)}
            onChange={(value) => onChange({ ...field, [name]: value })}
          />
        </div>
      ))}
      <Problems problems={problems.filter((problem) => !placed.includes(problem))} />
    </div>
  );
}
