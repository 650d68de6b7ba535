"use client";

import { useFormatter, useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { ActionBlueprint } from "@/lib/schema/blueprint";
import { movesOf, stateFields } from "@/lib/workflows/transitions";
import { useViewerLocale } from "../../locale";
import { rolesRunning } from "../../roles/running";
import { useDesigner } from "../designer-context";
import { ConditionSummary } from "../formula/condition-summary";
import type { DeclaredAction } from "./actions";
import { DeclaredList } from "./declared-list";
import { arrowsOf } from "./states/arrows";
import { useStateWords } from "./states/use-state-words";

interface ActionListProps {
  model: Model;
  actions: DeclaredAction[];
  onOpen(action: ActionBlueprint): void;
}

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

/** A model's actions in the order of their buttons. */
export function ActionList({ model, actions, onOpen }: ActionListProps): ReactNode {
  return (
    <DeclaredList
      model={model}
      list="actions"
      items={actions.map(({ owner, action }) => ({ owner, item: action }))}
      summary={(action) => <ActionSummary model={model} action={action} />}
      onOpen={onOpen}
    />
  );
}
