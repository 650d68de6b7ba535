"use client";

import { Rows3 } from "lucide-react";
import { useFormatter, useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { asIn } from "@/lib/models/definitions";
import { viewField } from "@/lib/records/describe/field-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import type { ModelBlueprint } from "@/lib/schema/blueprint";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";
import { fieldChoice } from "./choices";
import { PickedList } from "./picked-list";

export type Inlines = NonNullable<NonNullable<ModelBlueprint["form"]>["inlines"]>;

const relationOf = (entry: Inlines[number]): string => (typeof entry === "string" ? entry : entry.relation);

interface InlineColumnsProps {
  relation: RelationView;
  isSet: boolean;
  onChange(fields: string[] | undefined): void;
}

function InlineColumns({
  relation: { label, target, via, inline = [] },
  isSet,
  onChange,
}: InlineColumnsProps): ReactNode {
  const t = useTranslations("layout");
  const format = useFormatter();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const child = catalog.model(target.key);
  const rights = rightsOf({ catalog, actor: operator });
  const fields = child.fields
    .filter(({ key }) => key !== via)
    .map((field) => ({
      ...viewField(rights, child, field, locale),
      hasDefault: asIn(child, field).default !== undefined,
    }));
  const needed = fields.filter(
    ({ key, required, derived, hasDefault }) => required && !derived && !hasDefault && !inline.includes(key),
  );
  return (
    <div role="group" aria-label={t("columnsOf", { name: label })} className="space-y-1">
      <PickedList
        choices={fields.map(fieldChoice)}
        picked={inline}
        least={1}
        addLabel={t("addColumn")}
        onChange={onChange}
      />
      {needed.length > 0 && (
        <p role="status" className="text-xs text-warning">
          {t("needsColumns", { fields: format.list(needed.map((field) => field.label)) })}
        </p>
      )}
      {isSet && (
        <button type="button" className="link h-6 text-xs" onClick={() => onChange(undefined)}>
          {t("allColumns")}
        </button>
      )}
    </div>
  );
}

interface InlineListProps {
  relations: RelationView[];
  inlines: Inlines;
  onChange(inlines: Inlines): void;
}

/** Which related records are edited as rows of the form, and in which columns. */
export function InlineList({ relations, inlines, onChange }: InlineListProps): ReactNode {
  const t = useTranslations("layout");
  const entryOf = (key: string): Inlines[number] => inlines.find((entry) => relationOf(entry) === key) ?? key;
  const setColumns = (relation: string, fields: string[] | undefined): void =>
    onChange(
      inlines.map((entry) =>
        relationOf(entry) !== relation ? entry : fields ? { relation, fields } : relation,
      ),
    );
  return (
    <PickedList
      choices={relations.map(({ key, label }) => ({ id: key, label, icon: Rows3 }))}
      picked={inlines.map(relationOf)}
      addLabel={t("addInline")}
      onChange={(keys) => onChange(keys.map(entryOf))}
      below={({ id }) => {
        const relation = relations.find(({ key }) => key === id);
        return (
          relation && (
            <InlineColumns
              relation={relation}
              isSet={typeof entryOf(id) !== "string"}
              onChange={(fields) => setColumns(id, fields)}
            />
          )
        );
      }}
    />
  );
}
