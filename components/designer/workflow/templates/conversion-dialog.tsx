"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { joinSteps, labelOf } from "@/lib/i18n/text";
import type { Field, Model } from "@/lib/models/definitions";
import { stateFields } from "@/lib/workflows/transitions";
import { useViewerLocale } from "../../../locale";
import { Problems } from "../../../problems";
import { Select } from "../../../ui/controls";
import { EditingDialog } from "../../../ui/editing-dialog";
import { Labelled } from "../../../ui/labelled";
import { useDesigner } from "../../designer-context";
import { useCheckedChange } from "../../editing/use-checked-change";
import { Languages, TextEditor } from "../../naming/text-editor";
import { ModelSelect } from "../model-select";
import { problemsIn, problemsOutside } from "../problems";
import { RunnersControl } from "../runners-control";
import { ChildrenEditor } from "../steps/children-editor";
import { ValuesEditor, without } from "../steps/values-editor";
import {
  type Conversion,
  conversionChange,
  conversionTargets,
  guessConversion,
  likelyLink,
  linksBetween,
} from "./conversion";
import { approvedState } from "./approval";
import type { Say } from "./phrases";

interface ControlProps {
  model: Model;
  conversion: Conversion;
  set(change: Partial<Conversion>): void;
}

const CREATE_STEP = /^models\.\w+\.actions\.\w+\.steps\.0\./;

function StateSelect({ model, conversion: { state }, set }: ControlProps): ReactNode {
  const t = useTranslations("workflow.conversion");
  const locale = useViewerLocale();
  const fields = stateFields(model);
  const states = fields.flatMap((field) =>
    (field.settings.options ?? []).map((option) => ({
      field,
      option: option.key,
      label: joinSteps([...(fields.length > 1 ? [field] : []), option].map((one) => labelOf(one, locale))),
    })),
  );
  return (
    states.length > 0 && (
      <Labelled label={t("state")}>
        {(control) => (
          <Select
            {...control}
            value={states.findIndex(
              ({ field, option }) => field.id === state?.field.id && option === state.option,
            )}
            onChange={({ target }) => set({ state: states[Number(target.value)] })}
          >
            <option value={-1}>{t("anyState")}</option>
            {states.map(({ label }, index) => (
              <option key={index} value={index}>
                {label}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
    )
  );
}

function LinkSelect({ model, conversion: { target, link, values }, set }: ControlProps): ReactNode {
  const t = useTranslations("workflow.conversion");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const links = linksBetween(catalog, model, target);
  const choose = (field: Field | undefined): void =>
    set({
      link: field,
      values: field && target.fields.includes(field) ? without(values, field.key) : values,
    });
  const nameOf = (field: Field): string =>
    joinSteps([catalog.ownerOf(field), field].map((one) => labelOf(one, locale)));
  return (
    <Labelled label={t("link")} help={t("linkHelp")}>
      {(control) => (
        <Select
          {...control}
          value={link?.id ?? ""}
          onChange={({ target: { value } }) => choose(links.find(({ id }) => String(id) === value))}
        >
          {links.map((field) => (
            <option key={field.id} value={field.id}>
              {nameOf(field)}
            </option>
          ))}
          <option value="">
            {t("newLink", { field: joinSteps([target, model].map((one) => labelOf(one, locale))) })}
          </option>
        </Select>
      )}
    </Labelled>
  );
}

export function ConversionDialog({
  model,
  say,
  onClose,
}: {
  model: Model;
  say: Say;
  onClose(): void;
}): ReactNode {
  const t = useTranslations("workflow.conversion");
  const { catalog } = useDesigner();
  const [conversion, setConversion] = useState<Conversion>();
  const set = (change: Partial<Conversion>): void =>
    setConversion(conversion && { ...conversion, ...change });
  const check = useCheckedChange(conversion ? conversionChange(catalog, model, conversion) : {}, CREATE_STEP);
  const problems = check
    .problemsOutside([])
    .map((problem) => ({ ...problem, path: problem.path.replace(CREATE_STEP, "") }));
  const choose = (target: Model): void =>
    setConversion({
      ...(conversion ?? { state: approvedState(model, say), runners: [] }),
      ...guessConversion(catalog, model, target, likelyLink(catalog, model, target)),
      label: say("make", target),
    });
  const scope = { subject: model, variables: [] };
  const targets = conversionTargets(catalog, model);
  return (
    <EditingDialog
      title={t("title")}
      isDirty={conversion !== undefined}
      busy={check.busy}
      submitLabel={t("submit")}
      onSubmit={conversion && (() => check.submit(onClose))}
      onClose={onClose}
    >
      <Languages>
        <p className="text-muted">{t(targets.length > 0 ? "line" : "noTargets")}</p>
        <Problems problems={problemsOutside(problems, ["values", "children"])} />
        {targets.length > 0 && (
          <ModelSelect label={t("target")} models={targets} value={conversion?.target} onChange={choose} />
        )}
        {conversion && (
          <>
            <TextEditor name={t("label")} value={conversion.label} onChange={(label) => set({ label })} />
            <div className="grid gap-4 @md:grid-cols-[repeat(auto-fit,minmax(12rem,1fr))]">
              <StateSelect model={model} conversion={conversion} set={set} />
              <LinkSelect model={model} conversion={conversion} set={set} />
            </div>
            <RunnersControl
              label={t("runners")}
              model={model}
              value={conversion.runners}
              onChange={(runners) => set({ runners })}
            />
            <section aria-label={t("copied")} className="space-y-3 border-t pt-4">
              <div>
                <h3 className="font-medium">{t("copied")}</h3>
                <p className="text-xs text-muted">{t("copiedHelp")}</p>
              </div>
              <ValuesEditor
                scope={scope}
                model={conversion.target}
                skipped={conversion.link}
                value={conversion.values}
                problems={problemsIn(problems, "values")}
                onChange={(values) => set({ values })}
              />
              <ChildrenEditor
                scope={scope}
                model={conversion.target}
                value={conversion.children}
                problems={problemsIn(problems, "children")}
                onChange={(children) => set({ children })}
              />
            </section>
          </>
        )}
      </Languages>
    </EditingDialog>
  );
}
