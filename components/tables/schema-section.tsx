"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { pluralOf } from "@/lib/i18n/text";
import type { SurveyedTable } from "@/lib/schema/adopt/survey";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";
import { Badge } from "../ui/badge";
import { Checkbox } from "../ui/controls";
import { SkippedTables } from "./skipped-tables";
import { TickAll } from "./tick-all";
import type { Adoption } from "./use-adoption";

const STATE_COLORS = { new: "blue", adopted: "green", changed: "orange", gone: "red", skipped: "gray" };

function TableRow({ table, adoption }: { table: SurveyedTable; adoption: Adoption }): ReactNode {
  const t = useTranslations("tables");
  const id = useId();
  const locale = useViewerLocale();
  const { name, kind, state, readOnly, reason } = table;
  const model = useDesigner().catalog.models.find(({ key }) => key === table.model);
  const canBeTicked = adoption.isDue(table) || table.optional;
  const facts = [t(`kinds.${kind}`), readOnly && t(`readOnly.${readOnly}`), reason].filter(Boolean);
  return (
    <li className="flex min-h-9 items-center gap-3 px-3 py-1.5 hover:bg-panel">
      {canBeTicked ? (
        <Checkbox
          id={id}
          checked={adoption.ticked.includes(table)}
          onChange={({ target }) => adoption.tick([table], target.checked)}
        />
      ) : (
        <span className="w-4 shrink-0" />
      )}
      <div className="flex min-w-0 flex-1 flex-wrap items-baseline gap-x-2">
        <label htmlFor={canBeTicked ? id : undefined} className="font-medium wrap-anywhere">
          <bdi>{name}</bdi>
        </label>{" "}
        <span className="text-xs text-muted">{facts.join(" · ")}</span>
      </div>
      {model && (
        <a
          href={state === "gone" ? `/settings/models/${model.key}` : `/m/${model.key}`}
          className="link max-w-1/4 truncate py-0.5"
        >
          {pluralOf(model, locale)}
        </a>
      )}
      <span className="shrink-0 text-end sm:w-20">
        <Badge color={STATE_COLORS[state]}>{t(`states.${state}`)}</Badge>
      </span>
    </li>
  );
}

export function SchemaSection({
  schema,
  tables,
  adoption,
}: {
  schema: string;
  tables: SurveyedTable[];
  adoption: Adoption;
}): ReactNode {
  const t = useTranslations("tables");
  const skipped = tables.filter(({ state, model, optional }) => state === "skipped" && !model && !optional);
  return (
    <section aria-label={schema} className="divide-y overflow-hidden rounded-lg border">
      <div className="flex min-h-9 items-center gap-3 bg-panel px-3">
        <TickAll tables={tables} adoption={adoption} aria-label={t("allIn", { schema })} />
        <h2 className="min-w-0 font-semibold wrap-anywhere">
          <span className="font-normal text-muted">{t("schema")}</span> {schema}
        </h2>
      </div>
      {skipped.length < tables.length && (
        <ul className="divide-y">
          {tables.map(
            (table) =>
              skipped.includes(table) || <TableRow key={table.name} table={table} adoption={adoption} />,
          )}
        </ul>
      )}
      {skipped.length > 0 && (
        <div className="px-3 py-1">
          <SkippedTables
            summary={t("cannotBeAdopted", { count: skipped.length })}
            tables={skipped.map(({ name, reason }) => ({ table: name, reason }))}
          />
        </div>
      )}
    </section>
  );
}
