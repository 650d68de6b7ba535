"use client";

import clsx from "clsx";
import { ListFilter, Plus } from "lucide-react";
import { useFormatter, useTranslations } from "next-intl";
import { Fragment, type ReactNode } from "react";
import { isolated } from "@/lib/i18n/direction";
import { labelOf, pluralOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { shownWithin } from "@/lib/models/navigation";
import { type Action, actions } from "@/lib/models/roles";
import { useViewerLocale } from "../../locale";
import { IconButton } from "../../ui/button";
import { GrantSummary } from "../grant-summary";
import {
  grantsOn,
  inheritedActions,
  isLimited,
  isRead,
  possibleActions,
  type Row,
  rowsOf,
  ticked,
  tickedRun,
  unreadIn,
} from "./grants";
import { offersFor } from "./offers";
import { RunTicks } from "./run-ticks";
import { ROW, Tick } from "./tick";
import type { RoleDraft } from "./use-role-draft";

interface RowsProps {
  model: Model;
  draft: RoleDraft;
  onOpen(row: Row): void;
}

/** A line beneath a row, across all the columns. */
function Note({ children }: { children: ReactNode }): ReactNode {
  return (
    <tr className="max-md:block">
      <td
        colSpan={actions.length + 1}
        className="ps-9 pe-3 pb-2 text-xs wrap-anywhere max-md:block max-md:ps-3"
      >
        {children}
      </td>
    </tr>
  );
}

function Suggestion(props: { text: string; action: string; isUrgent: boolean; onAccept(): void }): ReactNode {
  return (
    <Note>
      <span className={clsx("me-1", props.isUrgent ? "text-warning" : "text-muted")}>{props.text}</span>{" "}
      <button
        type="button"
        className="link min-h-6 font-medium"
        onClick={({ currentTarget }) => {
          // The button is about to disappear, so the focus is moved to keep its place in the table.
          currentTarget.closest("tbody")?.querySelector("input")?.focus();
          props.onAccept();
        }}
      >
        {props.action}
      </button>
    </Note>
  );
}

/** Orders and invoices may both have "Lines", which are then told apart by their owners. */
function useModelNames({ design: { catalog } }: RoleDraft): (model: Model) => string {
  const locale = useViewerLocale();
  return (model) => {
    const plural = pluralOf(model, locale);
    const [owner] = shownWithin(catalog, model);
    return owner && catalog.models.some((other) => other !== model && pluralOf(other, locale) === plural)
      ? `${plural} · ${labelOf(owner, locale)}`
      : plural;
  };
}

function useRowNames(draft: RoleDraft): (row: Row) => string {
  const t = useTranslations("roles");
  const nameOf = useModelNames(draft);
  return ({ model, place }) =>
    place === 0 ? nameOf(model) : t("nthGrant", { model: nameOf(model), number: place + 1 });
}

function GrantRow({ row, draft, onOpen }: Omit<RowsProps, "model"> & { row: Row }): ReactNode {
  const t = useTranslations("roles");
  const { grants, design } = draft;
  const { catalog } = design;
  const { model, place, grant } = row;
  const plural = useModelNames(draft)(model);
  const name = useRowNames(draft)(row);
  const own = grant?.actions ?? [];
  const possible = possibleActions(catalog, model);
  const inherited = inheritedActions(catalog, grants, model).filter((action) => !own.includes(action));
  const offered = actions.filter((action) => possible.includes(action) || own.includes(action));
  const free = offered.filter((action) => !inherited.includes(action));
  const tick = (changed: Action[], isOn: boolean): void =>
    draft.set(ticked(catalog, grants, row, changed, isOn));
  return (
    <tr className={ROW}>
      <th scope="row" className="col-span-full pe-2 text-start font-medium">
        <div className="flex items-center">
          <Tick
            label={t("everythingOn", { model: name })}
            states={free.map((action) => own.includes(action))}
            fixedBecause={free.length === 0 ? t("inherited") : undefined}
            className="min-w-0 flex-1 gap-2 ps-3"
            onChange={(isOn) => tick(free, isOn)}
          >
            <span className={clsx("min-w-0 py-1 wrap-anywhere", place > 0 && "font-normal text-muted")}>
              {name}
            </span>
          </Tick>
          {grant && place === 0 && (
            <IconButton
              icon={Plus}
              label={t("addGrantOn", { model: plural })}
              onClick={() => onOpen({ model, place: grantsOn(grants, model).length })}
            />
          )}
          <IconButton
            icon={ListFilter}
            label={t("limit", { model: name })}
            className={clsx(grant && isLimited(grant) && "text-accent!")}
            onClick={() => onOpen(row)}
          />
        </div>
      </th>
      {actions.map((action) => (
        <td key={action}>
          {offered.includes(action) && (
            <Tick
              label={t("cell", { model: name, action: t(`actions.${action}`) })}
              states={[own.includes(action) || inherited.includes(action)]}
              fixedBecause={inherited.includes(action) ? t("inherited") : undefined}
              className="justify-center"
              onChange={(isOn) => tick([action], isOn)}
            />
          )}
        </td>
      ))}
    </tr>
  );
}

/** A model's grants, each with its limits, and then what they still need. */
export function ModelRows({ model, draft, onOpen }: RowsProps): ReactNode {
  const t = useTranslations("roles");
  const format = useFormatter();
  const locale = useViewerLocale();
  const { grants, design } = draft;
  const { catalog } = design;
  const names = (models: Model[]): string =>
    format.list(models.map((one) => isolated(pluralOf(one, locale))));
  const nameOf = useRowNames(draft);
  const rows = rowsOf(grants, model);
  const above = catalog
    .lineage(model)
    .filter(
      (ancestor) => ancestor !== model && grantsOn(grants, ancestor).some((one) => one.actions.length > 0),
    );
  const unread = rows.find(({ grant }) => grant && unreadIn(catalog, grants, grant).length > 0);
  const isOnlyCreated =
    !isRead(catalog, grants, model) && rows.some(({ grant }) => grant?.actions.includes("create"));
  return (
    <tbody className="border-t hover:bg-panel max-md:block">
      {rows.map((row) => (
        <Fragment key={row.place}>
          <GrantRow row={row} draft={draft} onOpen={onOpen} />
          {catalog.familyActions(model).length > 0 && (
            <Note>
              <RunTicks
                model={model}
                name={nameOf(row)}
                value={row.grant?.run}
                onChange={(key, isOn) => draft.set(tickedRun(catalog, grants, row, key, isOn))}
              />
            </Note>
          )}
          {row.grant && isLimited(row.grant) && (
            <Note>
              <button type="button" className="min-h-6 rounded-sm text-start" onClick={() => onOpen(row)}>
                <GrantSummary grant={row.grant} />
              </button>
            </Note>
          )}
        </Fragment>
      ))}
      {above.length > 0 && (
        <Note>
          <span className="text-muted">{t("alsoCovered", { models: names(above) })}</span>
        </Note>
      )}
      {unread ? (
        <Suggestion
          text={t("unread")}
          action={t("offers.read.action")}
          isUrgent
          onAccept={() => draft.set(ticked(catalog, grants, unread, ["read"], true))}
        />
      ) : (
        isOnlyCreated && (
          <Note>
            <span className="text-warning">{t("onlyCreated")}</span>
          </Note>
        )
      )}
      {offersFor(design, grants, model).map(({ kind, models, grants: accepted }) => (
        <Suggestion
          key={kind}
          text={t(`offers.${kind}.text`, { models: names(models) })}
          action={t(`offers.${kind}.action`)}
          isUrgent={kind !== "editRows"}
          onAccept={() => draft.set(accepted)}
        />
      ))}
    </tbody>
  );
}
