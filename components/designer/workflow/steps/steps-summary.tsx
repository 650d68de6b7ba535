"use client";

import { useFormatter, useTranslations } from "next-intl";
import { Fragment, type ReactNode } from "react";
import { joinSteps, labelOf } from "@/lib/i18n/text";
import { asIn, fieldByKey, type Model } from "@/lib/models/definitions";
import type { StepBlueprint } from "@/lib/models/steps";
import { ConditionText } from "../../../conditions/condition-text";
import { useWords } from "../../../conditions/use-words";
import { useViewerLocale } from "../../../locale";
import { useDesigner } from "../../designer-context";
import { readRecords } from "../../formula/built-records";
import { ConditionSummary } from "../../formula/condition-summary";
import { useTitle } from "../../formula/fixed-records";
import { useVocabulary } from "../../formula/use-vocabulary";
import { ITSELF, modelOfRecords } from "./step-formula";
import type { StepNames } from "./step-type";
import { nameOfStep, stepType } from "./step-types";

const Title = ({ model, id }: { model: string; id: string }): ReactNode => useTitle(model, id);

function useStepNames(model: Model): StepNames {
  const t = useTranslations("conditions");
  const [format, locale, words] = [useFormatter(), useViewerLocale(), useWords()];
  const { catalog } = useDesigner();
  const scope = { vocabulary: useVocabulary(), subject: model.key, offersUser: true, offersOld: true };
  return {
    records(formula) {
      const records = readRecords(formula, scope, catalog.timeZone);
      if (!records) return <ConditionText condition={{ kind: "formula", text: formula }} />;
      if ("address" in records) return records.address;
      if ("ids" in records) {
        return format.list(records.ids.map((id) => <Title key={id} model={records.model} id={id} />));
      }
      return (
        <>
          {words.path(records.path)}
          {records.where.parts.length > 0 && (
            <span className="font-normal text-muted">
              {" "}
              {t("where")} <ConditionText condition={records.where} isInner />
            </span>
          )}
        </>
      );
    },
    model: (key) => labelOf(catalog.model(key), locale),
    fields(keys, formula) {
      const owner = modelOfRecords(catalog, { subject: model, variables: [] }, formula ?? ITSELF);
      const records = formula ? readRecords(formula, scope, catalog.timeZone) : undefined;
      const way = records && "path" in records ? records.path.map(words.step) : [];
      return format.list(
        keys.map((key) => {
          const field = owner && fieldByKey(owner, key);
          return joinSteps([...way, labelOf(owner && field ? asIn(owner, field) : { key }, locale)]);
        }),
      );
    },
  };
}

/** Saved steps as the end of a sentence: "set Status and notify Owner". */
export function StepsSummary({ model, steps }: { model: Model; steps: StepBlueprint[] }): ReactNode {
  const t = useTranslations("workflow.steps");
  const format = useFormatter();
  const names = useStepNames(model);
  if (steps.length === 0) return t("nothing");
  return format.list(
    steps.map((step, index) => {
      const name = nameOfStep(step);
      const object = (): ReactNode => (
        <bdi className="font-medium text-ink">{stepType(name).objectOf(step, names)}</bdi>
      );
      const condition = (): ReactNode => <ConditionSummary model={model} formula={step.if ?? ""} />;
      return (
        <Fragment key={index}>
          {t.rich(`summaries.${name}`, { object })}
          {step.if && <> {t.rich("onlyIf", { condition })}</>}
        </Fragment>
      );
    }),
  );
}
