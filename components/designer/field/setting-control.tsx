"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import type { Setting } from "@/lib/fields/field-type";
import { isComputed } from "@/lib/fields/traits";
import { isUnfinished } from "@/lib/formula/error";
import type { Messages } from "@/lib/i18n/messages";
import { numberFromText, numberToText } from "@/lib/i18n/numbers";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { typesIn } from "../../conditions/values/types";
import { useViewerLocale } from "../../locale";
import { ProblemText } from "../../problems";
import { CheckboxRow, Input, Select } from "../../ui/controls";
import { type ControlProps, Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { KeyList } from "../naming/key-list";
import { FormulaSetting } from "./formula-setting";
import { OptionsEditor } from "./options-editor";
import type { OptionDraft } from "../editing/patches";
import { mayBeTarget } from "./table-limits";
import { WritesEditor } from "./writes-editor";

type SettingName = keyof Messages["settings"];

interface SettingControlProps {
  name: string;
  setting: Setting;
  model: Model;
  field: FieldBlueprint;
  problem: WordedProblem | undefined;
  onChange(value: unknown): void;
}

interface ValueProps {
  control: ControlProps;
  value: unknown;
  onChange(value: unknown): void;
}

/** Text that is no number is passed on as it is, for the planner to refuse. */
function NumberBox({ control, value, isWhole, onChange }: ValueProps & { isWhole: boolean }): ReactNode {
  const locale = useViewerLocale();
  const [typed, setTyped] = useState(value === undefined ? "" : numberToText(String(value), locale));
  const type = (text: string): void => {
    const digits = numberFromText(text, locale);
    setTyped(text);
    onChange(digits === undefined ? text.trim() || undefined : isWhole ? Number(digits) : digits);
  };
  return (
    <Input
      {...control}
      className="tabular-nums"
      value={typed}
      onChange={({ target }) => type(target.value)}
    />
  );
}

function Choice({
  control,
  value,
  options,
  canBeEmpty,
  onChange,
}: ValueProps & { options: [string, string][]; canBeEmpty: boolean }): ReactNode {
  const t = useTranslations("common");
  return (
    <Select
      {...control}
      value={String(value ?? "")}
      onChange={({ target }) => onChange(target.value || undefined)}
    >
      {canBeEmpty && <option value="" aria-label={t("empty")} />}
      {options.map(([key, label]) => (
        <option key={key} value={key}>
          {label}
        </option>
      ))}
    </Select>
  );
}

const NUMBER_SETTINGS = ["scale", "currency", "currencyFormula", "percent"];

/** The control for one setting of a field type, chosen by the setting's kind. */
export function SettingControl({
  name,
  setting,
  model,
  field,
  problem: found,
  onChange,
}: SettingControlProps): ReactNode {
  const t = useTranslations();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const value = field[name];
  const targets = [field.to ?? []].flat() as string[];
  const chosen = catalog.models.filter(({ key }) => targets.includes(key));
  const [label, help] = [
    t(`settings.${name as SettingName}.label`),
    t(`settings.${name as SettingName}.help`),
  ];

  // The planner names a setting by its key, as a blueprint does.
  const problem =
    found?.code === "setting_missing" ? { ...found, message: t("designer.settingMissing") } : found;

  const isOwnModel = (target: Model): boolean => catalog.isA(target, model) || catalog.isA(model, target);
  if (name === "tree" && value === undefined && !chosen.some(isOwnModel)) return null;

  // Joined text has no currency to ask for.
  if (isComputed(field.type) && NUMBER_SETTINGS.includes(name) && value === undefined) {
    const kind = typesIn(catalog, { subject: model.key })(String(field.formula ?? ""))?.kind;
    if (kind && kind !== "integer" && kind !== "decimal") return null;
  }

  if (setting.kind === "formula") {
    return <FormulaSetting {...{ name, label, help, model, field, problem, onChange }} targets={chosen} />;
  }

  const draw = (control: ControlProps): ReactNode => {
    const props = { control, value, onChange };
    const named = (items: { key: string }[]): [string, string][] =>
      items.map((item) => [item.key, labelOf(item, locale)]);
    switch (setting.kind) {
      case "options":
        return (
          <OptionsEditor control={control} options={(value ?? []) as OptionDraft[]} onChange={onChange} />
        );
      case "integer":
      case "decimal":
        return <NumberBox {...props} isWhole={setting.kind === "integer"} />;
      case "flag":
        return (
          <CheckboxRow
            {...control}
            checked={value === true}
            onChange={({ target }) => onChange(target.checked || undefined)}
          >
            {help}
          </CheckboxRow>
        );
      case "models":
        return (
          <KeyList
            control={control}
            options={named(catalog.models.filter((other) => mayBeTarget(other, chosen)))}
            value={targets}
            addLabel={t("designer.orAnother")}
            onChange={(keys) => onChange(keys.length > 1 ? keys : keys[0])}
          />
        );
      case "targetFields": {
        const fields = catalog.models.find(({ key }) => key === targets[0])?.fields ?? [];
        return (
          <KeyList
            control={control}
            options={named(fields)}
            value={(value ?? []) as string[]}
            addLabel={t("designer.thenBy")}
            onChange={(keys) => onChange(keys.length > 0 ? keys : undefined)}
          />
        );
      }
      case "writes":
        return (
          <WritesEditor
            control={control}
            model={model}
            formula={String(field.formula ?? "")}
            value={(value ?? {}) as Record<string, string>}
            onChange={onChange}
          />
        );
      case "model":
        return <Choice {...props} canBeEmpty={!value || !setting.required} options={named(catalog.models)} />;
      case "field":
        return (
          <Choice
            {...props}
            canBeEmpty
            options={named(
              model.fields.filter(
                ({ key, type }) => key !== field.key && (fieldTypes[type].kind ?? "text") === "text",
              ),
            )}
          />
        );
      case "oneOf": {
        const options = setting.values.map((key): [string, string] => [
          key,
          t(`settingValues.${key as keyof Messages["settingValues"]}`),
        ]);
        return <Choice {...props} value={value ?? setting.values[0]} canBeEmpty={false} options={options} />;
      }
      default: {
        const write = (text: string): string => (setting.kind === "currency" ? text.toUpperCase() : text);
        return (
          <Input
            {...control}
            value={String(value ?? "")}
            onChange={({ target }) => onChange(write(target.value) || undefined)}
          />
        );
      }
    }
  };
  const isWide = ["options", "model", "models", "targetFields", "writes"].includes(setting.kind);
  return (
    <Labelled
      label={label}
      help={setting.kind !== "flag" && help}
      error={
        problem && (isUnfinished(problem) ? t("conditions.unfinished") : <ProblemText problem={problem} />)
      }
      required={setting.required}
      className={isWide ? "col-span-full" : undefined}
    >
      {draw}
    </Labelled>
  );
}
