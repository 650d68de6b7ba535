"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { type ComponentType, createContext, type ReactNode, Suspense, use } from "react";
import { isNumeric, kindOf } from "@/lib/fields/traits";
import { useDefaultValue } from "../designer/field/use-default-value";
import { fieldUi } from "../fields";
import { toDraft } from "../fields/drafts";
import { useModelPicker } from "../fields/reference/use-model-picker";
import { useViewerLocale } from "../locale";
import { useWording } from "../problems";
import { Select } from "../ui/controls";
import { type ControlProps, Labelled } from "../ui/labelled";
import { endOf, valueField } from "./condition";
import { datePresets } from "./date-presets";
import { lacksValue, type Row, withTyped, withValue } from "./edits";
import { useWords } from "./use-words";

/** Set once the user has tried to continue, so that a row shows no errors while it is being filled in. */
export const ShowsErrors = createContext(false);

export interface ValueInputProps {
  row: Row;
  onChange(row: Row): void;
}

type ControlledProps = ValueInputProps & { control: ControlProps };

function PresetSelect({ row, control, onChange }: ControlledProps): ReactNode {
  const t = useTranslations("conditions.presets");
  return (
    <Select
      {...control}
      value={String(row.value)}
      onChange={({ target }) => onChange(withValue(row, target.value))}
    >
      {datePresets.map((preset) => (
        <option key={preset} value={preset}>
          {t(preset)}
        </option>
      ))}
    </Select>
  );
}

function TypedInput({ row, control, onChange }: ControlledProps): ReactNode {
  const locale = useViewerLocale();
  const { subject, operator, typed } = row;
  const field = valueField(subject, operator);
  const targets = field.targets.map(({ key }) => key);
  const picker = useModelPicker(targets);
  const value = useDefaultValue(row.value, field.valueType === "reference" ? targets : []);
  const { Input } = fieldUi[field.valueType];
  return (
    <Suspense fallback={<div className="control" />}>
      <Input
        {...{ field, control, picker }}
        value={typed ? typed.draft : toDraft(valueField(subject, operator, value), value, locale)}
        onChange={(draft) => onChange(withTyped(row, draft, locale))}
      />
    </Suspense>
  );
}

/** The value that a row compares with, in the input of its field's type unless given another. */
export function ValueInput({
  Input = TypedInput,
  ...props
}: ValueInputProps & { Input?: ComponentType<ControlledProps> }): ReactNode {
  const t = useTranslations("conditions");
  const word = useWording();
  const words = useWords();
  const showsErrors = use(ShowsErrors);
  const { subject, operator, typed } = props.row;
  const problem = typed?.problem && {
    ...typed.problem,
    params: { ...typed.problem.params, field: words.path(subject) },
  };
  const isPeriod = operator === "within";
  const { valueType } = valueField(subject, operator);
  const isShort = isNumeric(valueType);
  const Control = isPeriod ? PresetSelect : Input;
  return (
    <Labelled
      label={t("value")}
      hidesLabel
      error={showsErrors && lacksValue(props.row) && (problem ? word(problem) : t("valueMissing"))}
      help={
        operator === "matches"
          ? t("patternHelp", { example: "^[A-Z]{2}[0-9]{4}$" })
          : kindOf(endOf(subject).valueType) === "datetime" && !isPeriod && t("wholeDay")
      }
      className={clsx("grow", fieldUi[valueType].wide ? "basis-full" : isShort ? "basis-20" : "basis-36")}
    >
      {(control) => <Control {...props} control={control} />}
    </Labelled>
  );
}
