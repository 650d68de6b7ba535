"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf, pluralOf } from "@/lib/i18n/text";
import {
  asIn,
  type Field,
  fieldsByIds,
  inheritedFields,
  isStored,
  type Model,
  ownFields,
} from "@/lib/models/definitions";
import { exportModel } from "@/lib/schema/export";
import { fieldUi } from "../../fields";
import { useViewerLocale } from "../../locale";
import { Badge } from "../../ui/badge";
import { SortableList } from "../../ui/sortable-list";
import { useDesigner } from "../designer-context";
import { modelChange, type Patch } from "../editing/patches";
import { useInstantChange } from "../editing/use-instant-change";
import { useTypeNames } from "./use-type-names";

function FieldRow({ field, onOpen }: { field: Field; onOpen(): void }): ReactNode {
  const t = useTranslations();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const targets = catalog.targetsOf(field);
  const isCustom = catalog.ownerOf(field).table !== undefined && !field.columns && isStored(field);
  const { nameOf } = useTypeNames();
  const { icon: Icon, startsAs } = fieldUi[field.type];
  // On a yes or no, "Required" would read as "must be ticked".
  const isRequired = field.required && startsAs === undefined;
  return (
    <button
      type="button"
      onClick={onOpen}
      className="flex h-10 min-w-0 flex-1 items-center gap-2 rounded-md ps-1 pe-3 text-start -outline-offset-2"
    >
      <Icon className="text-accent" />
      <span className="truncate font-medium">{labelOf(field, locale)}</span>{" "}
      <code className="min-w-0 shrink-100 truncate text-xs text-muted max-sm:hidden">
        {field.columns?.join(", ") ?? field.key}
      </code>
      <span className="ms-auto flex max-w-2/3 shrink-0 items-center gap-1.5 text-xs text-muted *:not-last:shrink-0">
        {isCustom && <Badge color="purple">{t("designer.table.custom")}</Badge>}
        {isRequired && <Badge>{t("designer.flags.required.label")}</Badge>}
        {field.unique && <Badge>{t("designer.flags.unique.label")}</Badge>}
        <span className="truncate">
          {targets.length > 0
            ? targets
                .map((target) => (field.type === "references" ? pluralOf : labelOf)(target, locale))
                .join(", ")
            : nameOf(field)}
        </span>
      </span>
    </button>
  );
}

/** The fields in the order of the form, under its sections if it has any. */
export function FieldList({ model, onOpen }: { model: Model; onOpen(field: Field): void }): ReactNode {
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const t = useTranslations("designer");
  const sections = catalog.definitions.models.find(({ id }) => id === model.id)?.form?.sections ?? [];
  const placed = sections.flatMap(({ fields }) => fields);
  const saved = [
    ...sections.map(({ fields }) => fieldsByIds(model, fields)),
    ownFields(model).filter(({ id }) => !placed.includes(id)),
  ];

  const blueprintFor = (groups: Field[][]): Patch => {
    const keys = groups.map((fields) => fields.map(({ key }) => key));
    const moved = exportModel(catalog, model).form?.sections?.map((section, index) => ({
      ...section,
      fields: keys[index],
    }));
    return modelChange({
      key: model.key,
      fields: groups
        .flat()
        .filter((field) => ownFields(model).some(({ id }) => id === field.id))
        .map(({ key }) => ({ key })),
      form: moved && { sections: moved },
    });
  };
  const [groups, reorder] = useInstantChange(saved, blueprintFor);
  const inherited = inheritedFields(model).filter(({ id }) => !placed.includes(id));
  const lists = groups.map((fields, index) => {
    const label = sections[index]?.label;
    return (
      fields.length > 0 && (
        <div key={index}>
          {label && (
            <h3 className="mb-1.5 text-xs font-medium text-muted">{labelOf({ key: "", label }, locale)}</h3>
          )}
          <SortableList
            items={fields}
            nameOf={(field) => labelOf(field, locale)}
            onReorder={(reordered) => reorder(groups.with(index, reordered))}
            className="divide-y overflow-hidden rounded-lg border"
            rowClassName="ps-1 hover:bg-panel"
          >
            {(field) => <FieldRow field={field} onOpen={() => onOpen(field)} />}
          </SortableList>
        </div>
      )
    );
  });
  return (
    <>
      {inherited.length > 0 && (
        <div>
          <h3 className="mb-1.5 text-xs font-medium text-muted">{t("inherited")}</h3>
          <ul className="divide-y overflow-hidden rounded-lg border">
            {inherited.map((field) => (
              <li key={field.id} className="flex ps-9 hover:bg-panel">
                <FieldRow field={asIn(model, field)} onOpen={() => onOpen(field)} />
              </li>
            ))}
          </ul>
        </div>
      )}
      {lists}
    </>
  );
}
