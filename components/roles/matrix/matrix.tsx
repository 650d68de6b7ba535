"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { type Action, actions } from "@/lib/models/roles";
import { moveByArrows } from "./arrow-keys";
import { grantsOn, inheritedActions, possibleActions, type Row, rowsOf, ticked } from "./grants";
import { ModelRows } from "./model-rows";
import { ROW, Tick } from "./tick";
import type { RoleDraft } from "./use-role-draft";

/** Ticks an action for all the site's own models. The users' records are granted only on their own row. */
function ColumnHeading({ action, draft }: { action: Action; draft: RoleDraft }): ReactNode {
  const t = useTranslations("roles");
  const { catalog } = draft.design;
  const models = catalog.models.filter(
    (model) => !model.builtIn && possibleActions(catalog, model).includes(action),
  );
  const isGranted = (grants: RoleDraft["grants"], model: Row["model"]): boolean =>
    grantsOn(grants, model).some((grant) => grant.actions.includes(action)) ||
    inheritedActions(catalog, grants, model).includes(action);
  const tickAll = (isOn: boolean): void => {
    let { grants } = draft;
    for (const model of models) {
      const rows = isOn ? (isGranted(grants, model) ? [] : [{ model, place: 0 }]) : rowsOf(grants, model);
      for (const row of rows) grants = ticked(catalog, grants, row, [action], isOn);
    }
    draft.set(grants);
  };
  return (
    <th scope="col" className="min-w-0 font-medium md:w-20">
      <Tick
        label={t("everyModel", { action: t(`actions.${action}`) })}
        states={models.map((model) => isGranted(draft.grants, model))}
        className="flex-col-reverse gap-1 py-2"
        onChange={tickAll}
      >
        <span className="max-w-full text-xs wrap-anywhere max-md:text-[0.625rem]">
          {t(`actions.${action}`)}
        </span>
      </Tick>
    </th>
  );
}

/** Models down, actions across. */
export function Matrix({ draft, onOpen }: { draft: RoleDraft; onOpen(row: Row): void }): ReactNode {
  const t = useTranslations("roles");
  const { models } = draft.design.catalog;
  const builtInLast = models.toSorted((a, b) => Number(a.builtIn ?? false) - Number(b.builtIn ?? false));
  return (
    <table
      aria-label={t("grants")}
      className="w-full table-fixed border-b max-md:block"
      onKeyDown={moveByArrows}
    >
      <thead className="sticky top-0 z-10 bg-page text-muted shadow-[0_1px_var(--color-line)] max-md:block">
        <tr className={ROW}>
          <th scope="col" className="ps-3 pb-2 text-start align-bottom text-xs font-medium max-md:sr-only">
            {t("model")}
          </th>
          {actions.map((action) => (
            <ColumnHeading key={action} action={action} draft={draft} />
          ))}
        </tr>
      </thead>
      {builtInLast.map((model) => (
        <ModelRows key={model.id} model={model} draft={draft} onOpen={onOpen} />
      ))}
    </table>
  );
}
