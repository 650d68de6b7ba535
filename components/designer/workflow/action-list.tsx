"use client";

import { useFormatter, useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { ActionBlueprint } from "@/lib/schema/blueprint";
import { movesOf, stateFields } from "@/lib/workflows/transitions";
import { useViewerLocale } from "../../locale";
import { rolesRunning } from "../../roles/running";
import { SortableList } from "../../ui/sortable-list";
import { useDesigner } from "../designer-context";
import { useReordering } from "../editing/use-reordering";
import { ConditionSummary } from "../formula/condition-summary";
import { actionsChange, type DeclaredAction } from "./actions";
import { arrowsOf } from "./states/arrows";
import { useStateWords } from "./states/use-state-words";

interface ActionListProps {
  model: Model;
  actions: DeclaredAction[];
  onOpen(action: ActionBlueprint): void;
}

const LIST = "divide-y overflow-hidden rounded-lg border";

function ActionSummary({ model, action }: { model: Model; action: ActionBlueprint }): ReactNode {
  const t = useTranslations("workflow");
  const format = useFormatter();
  const locale = useViewerLocale();
  const words = useStateWords();
  const { catalog } = useDesigner();
  const moves = stateFields(model).flatMap((field) => [
    ...arrowsOf(action, field).map((arrow) => words.arrow(field, arrow)),
    ...(movesOf(action, field).isOpenEnded ? [t("setsAnyState", { field: labelOf(field, locale) })] : []),
  ]);
  const running = rolesRunning(catalog, model, action.key);
  const roles = catalog.roles.filter(({ key }) => running.includes(key)).map((role) => labelOf(role, locale));
  return (
    <span className="block min-w-0 flex-1 space-y-0.5 wrap-anywhere">
      <span className="flex flex-wrap items-baseline justify-between gap-x-3">
        <bdi className="font-medium">{labelOf(action, locale)}</bdi>{" "}
        <bdi className="text-xs text-muted">
          {roles.length > 0 ? format.list(roles) : t("onlyAdministrators")}
        </bdi>
      </span>{" "}
      {moves.map((move) => (
        <span key={move} className="block text-xs text-muted">
          {move}
        </span>
      ))}
      {moves.length === 0 && (
        <span className="block text-xs text-muted">
          {action.when ? <ConditionSummary model={model} formula={action.when} /> : t("alwaysAvailable")}
        </span>
      )}
    </span>
  );
}

/** A model's actions in the order of their buttons. Those that it inherits are edited where they are declared. */
export function ActionList({ model, actions, onOpen }: ActionListProps): ReactNode {
  const t = useTranslations("designer.rules");
  const locale = useViewerLocale();
  const inherited = actions.filter(({ owner }) => owner.id !== model.id);
  const [own, reorder] = useReordering(
    actions.filter(({ owner }) => owner.id === model.id).map(({ action }) => ({ id: action.key, action })),
    (items) =>
      actionsChange(
        model.key,
        items.map(({ id }) => ({ key: id })),
      ),
  );
  return (
    <>
      {inherited.length > 0 && (
        <ul className={LIST}>
          {inherited.map(({ owner, action }) => (
            <li key={action.key} className="bg-panel py-2.5 ps-10 pe-3">
              <ActionSummary model={model} action={action} />
              <a href={`/settings/models/${owner.key}/workflow`} className="link text-xs/6">
                {t("inheritedFrom", { model: labelOf(owner, locale) })}
              </a>
            </li>
          ))}
        </ul>
      )}
      {own.length > 0 && (
        <SortableList
          items={own}
          nameOf={({ action }) => labelOf(action, locale)}
          onReorder={reorder}
          className={LIST}
          rowClassName="ps-1 hover:bg-panel"
        >
          {({ action }) => (
            <button
              type="button"
              className="min-w-0 flex-1 rounded-md py-2.5 ps-1 pe-3 text-start -outline-offset-2"
              onClick={() => onOpen(action)}
            >
              <ActionSummary model={model} action={action} />
            </button>
          )}
        </SortableList>
      )}
    </>
  );
}
