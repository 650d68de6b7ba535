"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Consequences } from "../form/actions/consequences";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { BulkAutomations } from "./bulk-automations";
import { BulkStatus } from "./bulk-status";
import { type BulkDialogProps, useBulkChange } from "./use-bulk-change";

export default function DeleteDialog(props: BulkDialogProps): ReactNode {
  const t = useTranslations("bulk");
  const tDeleting = useTranslations("deleting");
  const change = useBulkChange("delete", props);
  const { plan, busy } = change;
  const known = plan?.count ?? props.targets.request.ids?.length;
  const hasTrash = !props.model.table;
  return (
    <ConfirmDialog
      title={known === undefined ? t("delete") : t("deleteTitle", { count: known })}
      action={tDeleting(hasTrash ? "confirm" : "confirmForGood")}
      cancel={busy ? t("hide") : undefined}
      busy={busy}
      onConfirm={plan?.count ? () => change.send() : undefined}
      onClose={props.onClose}
    >
      <BulkStatus change={change} />
      <Consequences
        consequences={plan?.consequences}
        heading={({ effect, count, plural }) => t(`effects.${effect}`, { count, models: plural })}
      />
      <BulkAutomations model={props.model} targets={props.targets} change={change} />
      {plan && (
        <p className={hasTrash ? "text-muted" : "font-medium"}>{t(hasTrash ? "toTrash" : "forGood")}</p>
      )}
    </ConfirmDialog>
  );
}
