"use client";

import { Plus, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useId, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import { humanize, labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import type { WordedProblem } from "@/lib/problems";
import { type FieldBlueprint, withoutUndefined } from "@/lib/schema/blueprint";
import { inputTypeNames } from "@/lib/schema/kinds/actions";
import { useViewerLocale } from "../../locale";
import { Problems } from "../../problems";
import { Button, IconButton } from "../../ui/button";
import { CheckboxRow, Select } from "../../ui/controls";
import { Disclosure } from "../../ui/disclosure";
import { SortableList } from "../../ui/sortable-list";
import { firstWords } from "../editing/patches";
import { SettingControl } from "../field/setting-control";
import { startingRules } from "../field/use-field-draft";
import { FormulaInput } from "../formula/formula-input";
import { TextEditor, Translations } from "../naming/text-editor";
import { InputDefault } from "./input-default";
import { problemsIn, problemsOutside } from "./problems";
import { useInputVariables } from "./use-input-variables";
import { useRows } from "./use-rows";
import { type TypeChoice, useTypeNames } from "../field/use-type-names";

interface InputRowProps {
  model: Model;
  input: FieldBlueprint;
  number: number;
  autoFocus: boolean;
  problems: WordedProblem[];
  onChange(input: FieldBlueprint): void;
  onRemove(): void;
}

const MORE = ["help", "default", "defaultFormula"];

function InputRow({
  model,
  input,
  number,
  autoFocus,
  problems,
  onChange,
  onRemove,
}: InputRowProps): ReactNode {
  const t = useTranslations();
  const id = useId();
  const [view] = useInputVariables([input]);
  const [hadMore] = useState(() => Boolean(input.help || input.default || input.defaultFormula));
  const name = t("workflow.inputs.numbered", { number });
  const settings = Object.entries(fieldTypes[input.type].settings).filter(
    ([setting, { required }]) => required || setting === "currency" || setting === "choices",
  );
  const set = (change: Partial<FieldBlueprint>): void => onChange(withoutUndefined({ ...input, ...change }));
  const { key, label, help, required } = input;
  const { customAmong, nameOf } = useTypeNames();
  const offered: TypeChoice[] = [
    ...inputTypeNames().map((type) => ({ type })),
    ...customAmong(inputTypeNames()),
  ];
  const choices = new Map([...offered, input].map((choice) => [choice.customType ?? choice.type, choice]));
  const retype = ({ type, customType }: TypeChoice = input): void =>
    onChange(withoutUndefined({ key, type, customType, label, help, required, ...startingRules(type) }));
  return (
    <div role="group" aria-label={name} className="min-w-0 flex-1 space-y-2">
      <div className="flex items-start gap-1.5">
        <Translations
          name={name}
          control={{ id }}
          autoFocus={autoFocus}
          placeholder={humanize(key)}
          value={label}
          onChange={(text) => set({ label: text })}
        />
        <Select
          aria-label={t("workflow.inputs.type", { number })}
          className="w-28 shrink-0 @md:w-36"
          value={input.customType ?? input.type}
          onChange={({ target }) => retype(choices.get(target.value))}
        >
          {[...choices].map(([name, choice]) => (
            <option key={name} value={name}>
              {nameOf(choice)}
            </option>
          ))}
        </Select>
        <IconButton icon={X} label={t("workflow.inputs.remove", { number })} onClick={onRemove} />
      </div>
      <div className="me-9.5 space-y-2 border-s-2 ps-3">
        <CheckboxRow
          checked={required === true}
          onChange={({ target }) => set({ required: target.checked || undefined })}
        >
          {t("workflow.inputs.required")}
        </CheckboxRow>
        {settings.map(([setting, definition]) => (
          <SettingControl
            key={`${input.type} ${setting}`}
            name={setting}
            // An input refers to one model.
            setting={definition.kind === "models" ? { ...definition, kind: "model" } : definition}
            model={model}
            field={input}
            problem={problemsIn(problems, setting)[0]}
            onChange={(value) => set({ [setting]: value })}
          />
        ))}
        <Disclosure
          summary={t("workflow.inputs.more")}
          isOpen={hadMore || MORE.some((property) => problemsIn(problems, property).length > 0)}
        >
          <div className="space-y-3">
            <TextEditor
              name={t("workflow.inputs.helpText")}
              error={problemsIn(problems, "help")[0]?.message}
              isStacked
              value={help}
              onChange={(text) => set({ help: text })}
            />
            {view && (
              <InputDefault
                key={`${input.type} ${input.to}`}
                input={input}
                view={view}
                problem={problemsIn(problems, "default")[0]}
                onChange={(value) => set({ default: value })}
              />
            )}
            <FormulaInput
              label={t("designer.roles.defaultFormula.label")}
              subject={model}
              gives="value"
              result={input}
              offersUser
              isCompact
              value={input.defaultFormula as string | undefined}
              problem={problemsIn(problems, "defaultFormula")[0]}
              onChange={(defaultFormula) => set({ defaultFormula })}
            />
          </div>
        </Disclosure>
      </div>
      <Problems problems={problemsOutside(problems, [...settings.map(([setting]) => setting), ...MORE])} />
    </div>
  );
}

interface InputsEditorProps {
  model: Model;
  value: FieldBlueprint[];
  /** A key follows its label until a step or a script could depend on it. */
  isKeyFixed(key: string): boolean;
  problems: WordedProblem[];
  onChange(inputs: FieldBlueprint[]): void;
}

/** What an action asks for before it runs. */
export function InputsEditor({ model, value, isKeyFixed, problems, onChange }: InputsEditorProps): ReactNode {
  const t = useTranslations("workflow.inputs");
  const locale = useViewerLocale();
  const { rows, added, add, change, remove, reorder } = useRows(value, onChange);
  const keyFor = ({ label }: Partial<FieldBlueprint>, own?: string): string =>
    suggestKey(
      firstWords(label),
      value.map(({ key }) => key).filter((key) => key !== own),
      "input",
    );
  return (
    <section aria-label={t("title")} className="space-y-2">
      <div>
        <h3 className="font-medium">{t("title")}</h3>
        <p className="text-xs text-muted">{t("help")}</p>
      </div>
      <SortableList
        items={rows}
        nameOf={({ item }) => labelOf(item, locale)}
        onReorder={reorder}
        className="-ms-4 space-y-3 @md:-ms-2"
        rowClassName="items-start!"
      >
        {(row) => {
          const { key } = row.item;
          return (
            <InputRow
              model={model}
              input={row.item}
              number={rows.indexOf(row) + 1}
              autoFocus={row.id === added}
              problems={problemsIn(problems, key)}
              onChange={(input) =>
                change(row, isKeyFixed(key) ? input : { ...input, key: keyFor(input, key) })
              }
              onRemove={() => remove(row)}
            />
          );
        }}
      </SortableList>
      <Problems
        problems={problemsOutside(
          problems,
          value.map(({ key }) => key),
        )}
      />
      <Button icon={Plus} onClick={() => add({ key: keyFor({}), type: "text", required: true })}>
        {t("add")}
      </Button>
    </section>
  );
}
