"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import type { Consequence } from "@/lib/records/operations/delete";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { useApi } from "../../api";
import { Problems } from "../../problems";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { useAction } from "../../use-action";
import { Consequences } from "./consequences";

interface DeleteDialogProps {
  record: RecordData;
  hasTrash: boolean;
  onDeleted(): void;
  onClose(): void;
}

/** Shows what would go with a record, or what forbids deleting it, before asking. */
export function DeleteDialog({ record, hasTrash, onDeleted, onClose }: DeleteDialogProps): ReactNode {
  const t = useTranslations("deleting");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [consequences, setConsequences] = useState<Consequence[]>();
  const path = recordPath(record);
  const plan = useEffectEvent(() =>
    run(async () =>
      setConsequences(
        (await api<{ consequences: typeof consequences }>("DELETE", `${path}?dryRun=true`)).consequences,
      ),
    ),
  );
  useEffect(() => void plan(), []);

  return (
    <ConfirmDialog
      title={t("title", { title: record.title })}
      action={t(hasTrash ? "confirm" : "confirmForGood")}
      busy={busy}
      onConfirm={consequences && (() => run(() => api("DELETE", path).then(onDeleted)))}
      onClose={onClose}
    >
      <Problems problems={problems} />
      {!consequences && problems.length === 0 && <p className="text-muted">{t("checking")}</p>}
      {consequences?.length === 0 && <p>{t("nothingElse")}</p>}
      <Consequences
        consequences={consequences}
        heading={({ effect, count, plural }) => t(effect, { count, models: plural })}
      />
      {consequences && (
        <p className={hasTrash ? "text-muted" : "font-medium"}>{t(hasTrash ? "toTrash" : "forGood")}</p>
      )}
    </ConfirmDialog>
  );
}
