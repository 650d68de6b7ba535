"use client";

import { Plus, Rows3 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { HOLE } from "@/lib/formula/syntax";
import { humanize, pluralOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { MenuPicker } from "../../../conditions/menu-picker";
import { useViewerLocale } from "../../../locale";
import { Problems } from "../../../problems";
import { useDesigner } from "../../designer-context";
import { problemsIn, problemsOutside } from "../problems";
import { childRelations, type Children, startingValues } from "./matching";
import { ITSELF, modelOfRecords, StepFormula } from "./step-formula";
import { type ControlsProps, scopeOfEach } from "./step-type";
import { ValuesEditor, without } from "./values-editor";

/** The rows of a new record of `model`: one for each member of a set. */
export function ChildrenEditor({
  scope,
  model,
  value,
  problems,
  onChange,
}: ControlsProps<Children> & { model: Model }): ReactNode {
  const t = useTranslations("workflow.steps");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const relations = childRelations(catalog, model);
  const entries = relations
    .filter(({ key }) => !Object.hasOwn(value, key))
    .map(({ key, target }) => ({
      id: key,
      label: pluralOf(target, locale),
      icon: Rows3,
      pick: () => onChange({ ...value, [key]: { from: HOLE, values: {} } }),
    }));
  return (
    <>
      {Object.entries(value).map(([key, rows]) => {
        const relation = relations.find((one) => one.key === key);
        const name = relation ? pluralOf(relation.target, locale) : humanize(key);
        const own = problemsIn(problems, key);
        const { from: records = ITSELF, values = {} } = rows;
        const source = modelOfRecords(catalog, scope, records);
        const choose = (from: string): void => {
          const chosen = modelOfRecords(catalog, scope, from);
          const isAnother = relation && chosen && chosen !== source;
          const kept = isAnother ? startingValues(catalog, chosen, relation.target, relation.field) : values;
          onChange({ ...value, [key]: { from, values: kept } });
        };
        return (
          <div
            key={`${model.id} ${key}`}
            role="group"
            aria-label={name}
            className="space-y-3 border-s-2 ps-3"
          >
            <StepFormula
              label={t("rowsFrom", { rows: name })}
              gives="records"
              scope={scope}
              value={records}
              problems={problemsIn(own, "from")}
              onChange={choose}
              onRemove={() => onChange(without(value, key))}
            />
            {relation && source && (
              <ValuesEditor
                scope={scopeOfEach(scope, source)}
                model={relation.target}
                skipped={relation.field}
                value={values}
                problems={problemsIn(own, "values")}
                onChange={(changed) => onChange({ ...value, [key]: { ...rows, values: changed } })}
              />
            )}
            <Problems problems={problemsOutside(own, ["from", "values"])} />
          </div>
        );
      })}
      <Problems problems={problemsOutside(problems, Object.keys(value))} />
      {entries.length > 0 && (
        <MenuPicker
          isLink
          icon={Plus}
          label={t("addRows")}
          text={t("addRows")}
          menu={() => [{ items: entries }]}
        />
      )}
    </>
  );
}
