"use client";

import { Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import { createElement, type ReactNode } from "react";
import { writeFormula } from "@/lib/formula/saved";
import { labelOf, translate } from "@/lib/i18n/text";
import { asIn, fieldsByIds, type Model, periodFields, type Rule, ruleTypes } from "@/lib/models/definitions";
import { useViewerLocale } from "../../locale";
import { Button } from "../../ui/button";
import { Menu, MenuItem } from "../../ui/menu";
import { useDesigner } from "../designer-context";
import { DeclaredRow } from "../editing/declared-row";
import { ConditionSummary } from "../formula/condition-summary";
import { ruleIcons } from "./rule-icons";

interface RuleListProps {
  model: Model;
  onAdd(type: Rule["type"]): void;
  onOpen(rule: Rule): void;
}

function RuleSummary({ model, rule }: { model: Model; rule: Rule }): ReactNode {
  const t = useTranslations("designer.rules");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const [labels = [], [start = "", end = ""] = []] = [
    fieldsByIds(model, rule.fields),
    periodFields(model, rule) ?? [],
  ].map((fields) => fields.map((field) => labelOf(asIn(model, field), locale)));
  const fields = new Intl.ListFormat(locale.language).format(labels);
  return (
    <>
      {createElement(ruleIcons[rule.type], { className: "mt-px text-accent" })}
      <span className="min-w-0 flex-1 wrap-anywhere">
        <span className="me-1 font-medium">{t(`types.${rule.type}.name`)}</span>{" "}
        {rule.type === "unique" && fields}
        {rule.type === "noOverlap" && t(fields ? "periodPer" : "period", { start, end, fields })}
        {rule.where && (
          <>
            {" "}
            <span className="text-muted">{t("where.summary")}</span>{" "}
            <ConditionSummary model={model} formula={writeFormula(rule.where, catalog)} />
          </>
        )}
        {rule.formula && <ConditionSummary model={model} formula={writeFormula(rule.formula, catalog)} />}{" "}
        <span className="block text-xs text-muted">{translate(rule.message, locale)}</span>
      </span>
    </>
  );
}

/** The rules that hold for a model. */
export function RuleList({ model, onAdd, onOpen }: RuleListProps): ReactNode {
  const t = useTranslations("designer.rules");
  const rules = useDesigner().catalog.rulesOf(model);
  return (
    <section aria-label={t("title")} className="space-y-4 pt-4">
      <div className="flex items-center gap-2">
        <h2 className="me-auto text-base font-semibold">{t("title")}</h2>
        <Menu trigger={<Button icon={Plus}>{t("add")}</Button>}>
          {ruleTypes
            .filter((type) => !model.table || type === "check")
            .map((type) => (
              <MenuItem key={type} icon={ruleIcons[type]} onClick={() => onAdd(type)}>
                {t(`types.${type}.name`)}
              </MenuItem>
            ))}
        </Menu>
      </div>
      {model.table && <p className="text-muted">{t("ofTable")}</p>}
      {rules.length === 0 ? (
        !model.table && <p className="rounded-lg border border-dashed p-3 text-muted">{t("empty")}</p>
      ) : (
        <ul className="divide-y overflow-hidden rounded-lg border">
          {rules.map(({ model: owner, rule }) => (
            <DeclaredRow key={rule.id} model={model} owner={owner} onOpen={() => onOpen(rule)}>
              <RuleSummary model={model} rule={rule} />
            </DeclaredRow>
          ))}
        </ul>
      )}
    </section>
  );
}
